import gc

from hypothesis import HealthCheck, settings

from tests.support.claims import Ledger

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


def pytest_configure(config):
    config.pluginmanager.register(Ledger())


def pytest_collection_finish():
    """Otherwise the collector walks through all the modules and test items, again and again."""
    gc.freeze()
    gc.set_threshold(50_000)


def pytest_collection_modifyitems(items):
    # Tests that read the same recording go together, so that one worker makes it once.
    shared = {"test_the_opening_run", "test_words_geometry_places_and_pace"}
    readers = [item for item in items if item.originalname in shared]
    readers.sort(key=lambda item: item.callspec.params["method"])
    items[:] = [item for item in items if item.originalname not in shared] + readers
