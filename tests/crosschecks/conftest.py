from tests.probe.fixture import probe  # noqa: F401
