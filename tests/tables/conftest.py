import csv
import io

import pytest


@pytest.fixture
def sweep(cli, tmp_path):
    def run(content, *options):
        path = tmp_path / "table.csv"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        done = cli("sweep", path, *options)
        return done, list(csv.DictReader(io.StringIO(done.out, newline="")))

    return run
