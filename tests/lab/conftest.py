import pytest

from stochopt.lab.run.pool import Pool


@pytest.fixture(scope="session")
def pool():
    started = Pool.local(2)
    yield started
    started.close()
