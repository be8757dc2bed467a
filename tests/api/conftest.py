import pytest

from tests.api import classroom, laboratory


@pytest.fixture
def lab(shared_mode, settings):
    settings.VLCAD_API_REQUESTS_A_MINUTE = 10**6
    return laboratory.furnish()


@pytest.fixture
def school(shared_mode):
    return classroom.furnish()
