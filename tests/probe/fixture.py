import os
from pathlib import Path

import pytest

from finitum.registry import installed


@pytest.fixture
def probe(monkeypatch):
    """Installs the plugin in this folder, for this process and for those that it starts."""
    folder = str(Path(__file__).parent)
    monkeypatch.syspath_prepend(folder)
    monkeypatch.setenv("PYTHONPATH", folder, prepend=os.pathsep)
    installed.cache_clear()
    yield
    installed.cache_clear()
