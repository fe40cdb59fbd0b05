"""Commands in this process, which then forgets their plug-ins and their folder."""

import os
from unittest.mock import patch

import pytest

from stochopt.cli import main
from stochopt.methods import registry


def status(arguments):
    with patch.dict(os.environ), pytest.raises(SystemExit) as exit:
        main([str(argument) for argument in arguments])
    if "--plugin" in arguments:
        registry.cache_clear()
    return exit.value.code
