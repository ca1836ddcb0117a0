"""libcurl and SQLite in cases that the mock cannot produce: HTTP/2, and a reader on the store."""

import contextlib
import socketserver
import sqlite3
import ssl
import subprocess
import tempfile
import threading
import time
import unittest
from pathlib import Path

import h2.config
import h2.connection
import h2.errors
import h2.events

from harness import BUILD, mock, running, wormpath

BODY = b'["t"]'


class TlsHandler(socketserver.BaseRequestHandler):
    def handle(self):
        first = not self.server.protocols
        with contextlib.suppress(OSError), \
                self.server.tls.wrap_socket(self.request, server_side=True) as peer:
            self.server.protocols.append(peer.selected_alpn_protocol())
            if peer.selected_alpn_protocol() == "h2":
                self.speak_h2(peer, first)
                return
            while peer.recv(65536):
                peer.sendall(b"HTTP/1.1 200 OK\r\nContent-Length: %d\r\n\r\n%s" % (len(BODY), BODY))

    def speak_h2(self, peer, first):
        connection = h2.connection.H2Connection(h2.config.H2Configuration(client_side=False))
        connection.initiate_connection()
        while data := peer.recv(65536):
            for event in connection.receive_data(data):
                if isinstance(event, h2.events.RequestReceived):
                    self.server.answer(connection, event.stream_id, first)
            peer.sendall(connection.data_to_send())


class Transport(unittest.TestCase):
    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))

    def ask_over_h2(self, answer):
        """Returns the protocol of each connection that a successful run has made."""
        certificate, key = self.folder / "certificate.pem", self.folder / "key.pem"
        subprocess.run(["openssl", "req", "-x509", "-newkey", "rsa:2048", "-nodes",
                        "-subj", "/CN=x", "-addext", "subjectAltName=IP:127.0.0.1",
                        "-keyout", key, "-out", certificate], check=True, capture_output=True)
        config = self.folder / "api.toml"
        config.write_text("[neighbors]\nurl = '/{id}'\n[http]\ntimeout = '1s'\n"
                          f"retry_delay = '1ms'\nca_file = '{certificate}'\n")
        server = self.enterContext(socketserver.ThreadingTCPServer(("127.0.0.1", 0), TlsHandler))
        server.answer, server.protocols = answer, []
        server.tls = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
        server.tls.load_cert_chain(certificate, key)
        server.tls.set_alpn_protocols(["h2", "http/1.1"])
        threading.Thread(target=server.serve_forever).start()
        self.addCleanup(server.shutdown)
        result = wormpath("path", "s", "t", "--api", config, "--store", self.folder / "store",
                          "--base-url", f"https://127.0.0.1:{server.server_address[1]}")
        self.assertIn("s > t", result.stdout)
        return server.protocols

    def test_a_connection_that_has_gone_silent_is_replaced(self):
        def answer(connection, stream, first):
            if not first:
                connection.send_headers(stream, [(":status", "200")])
                connection.send_data(stream, BODY, end_stream=True)
        self.assertEqual(self.ask_over_h2(answer), ["h2", "h2"])

    def test_a_server_that_requires_http_1_1_gets_it(self):
        def answer(connection, stream, _):
            connection.reset_stream(stream, h2.errors.ErrorCodes.HTTP_1_1_REQUIRED)
        self.assertEqual(self.ask_over_h2(answer)[-1], "http/1.1")

    def test_the_store_is_synced_while_a_reader_holds_it_open(self):
        store, trace = self.folder / "store", self.folder / "trace"
        with mock("--generate", 2000) as url:
            crawl = ["core", "--seed", 1, "--api", "mock", "--base-url", url, "--store", store,
                     "--quiet"]
            wormpath(*crawl, "--core-size", 5)
            with contextlib.closing(sqlite3.connect(store)) as reader:
                rows = reader.execute("SELECT * FROM entries")
                rows.fetchone()
                started = time.time()
                with running("strace", "-f", "-ttt", "-e", "trace=fsync,fdatasync", "-o", trace,
                             BUILD / "wormpath", *crawl, "--core-size", 500, "--rate", "1/100ms",
                             "--budget", 130) as process:
                    process.wait()
        lines = trace.read_text().splitlines()
        syncs = [float(line.split()[1]) for line in lines if "sync(" in line]
        self.assertTrue([moment for moment in syncs if 3 < moment - started < 12], syncs)
