import pytest


@pytest.fixture
def write(tmp_path):
    """Writes text or bytes to a file in a fresh folder, and gives its path."""

    def write(name, content):
        path = tmp_path / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return write
