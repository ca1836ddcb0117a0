"""The mock behind nginx: TLS, HTTP/2, and a limit_req that sends 429 without Retry-After."""

import contextlib
import json
import subprocess
import tempfile
import unittest
from pathlib import Path

from harness import free_port, mock, mock_stats, running, wait_for_port, wormpath

CONFIG = """
daemon off; master_process off; pid nginx.pid; error_log error.log crit;
events {{}}
http {{
  log_format short '$status $server_protocol'; access_log access.log short;
  client_body_temp_path temp; proxy_temp_path temp; fastcgi_temp_path temp;
  uwsgi_temp_path temp; scgi_temp_path temp;
  limit_req_zone $server_port zone=all:1m rate=50r/s; limit_req_status 429;
  gzip on; gzip_types application/json; gzip_min_length 1;
  server {{
    listen 127.0.0.1:{port} ssl {protocol};
    ssl_certificate cert.pem; ssl_certificate_key key.pem;
    keepalive_requests 100;
    location / {{ limit_req zone=all {burst}; proxy_pass {upstream}; }}
  }}
}}
"""


class Nginx(unittest.TestCase):
    def setUp(self):
        self.stack = contextlib.ExitStack()
        self.addCleanup(self.stack.close)
        self.folder = Path(self.stack.enter_context(tempfile.TemporaryDirectory()))
        subprocess.run("openssl req -x509 -newkey rsa:2048 -nodes -days 2 -subj /CN=loopback "
                       "-addext subjectAltName=IP:127.0.0.1 -keyout key.pem -out cert.pem".split(),
                       cwd=self.folder, check=True, capture_output=True)
        self.trusting = self.folder / "trusting.toml"
        self.trusting.write_text('extends = "mock"\n[http]\nca_file = "cert.pem"\n')
        self.upstream = self.stack.enter_context(mock("--generate", 5000))

    def serve(self, protocol="", burst=""):
        port = free_port()
        (self.folder / "nginx.conf").write_text(
            CONFIG.format(port=port, upstream=self.upstream, protocol=protocol, burst=burst))
        self.stack.enter_context(running("/usr/sbin/nginx", "-p", self.folder, "-c", "nginx.conf",
                                         "-e", "error.log"))
        wait_for_port(port)
        return ["core", "--seed", 0, "--core-size", 400, "--base-url", f"https://127.0.0.1:{port}",
                "--store", self.folder / "store", "--summary", self.folder / "summary.json"]

    def check_crawl(self, job, protocol):
        self.assertIn("400 nodes", wormpath(*job, "--api", self.trusting).stdout)
        log = (self.folder / "access.log").read_text().splitlines()
        refused = log.count(f"429 {protocol}")
        print(f"{refused} of {len(log)} requests refused", flush=True)
        summary = json.loads((self.folder / "summary.json").read_text())
        self.assertEqual(summary["requests"], len(log))
        self.assertGreater(refused, 0)
        self.assertLess(refused, len(log) / 10)

    def test_a_strict_limit_is_found_with_few_refusals(self):
        self.check_crawl(self.serve(), "HTTP/1.1")

    def test_a_burst_limit_is_found_over_http2_with_eight_concurrent_requests(self):
        self.check_crawl(self.serve("http2", "burst=10 nodelay") + ["--concurrency", 8], "HTTP/2.0")

    def test_an_untrusted_certificate_is_rejected(self):
        result = wormpath(*self.serve(), "--api", "mock", exits=(4,))
        self.assertIn("certificate", result.stderr)
        self.assertEqual(mock_stats(self.upstream)["requests"], 0)
