import pytest


@pytest.fixture
def select(nsga2, tmp_path):
    def call(content, options="", command="select"):
        path = tmp_path / "data"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return nsga2(f"{command} --keep 1 --json {options}", path)

    return call
