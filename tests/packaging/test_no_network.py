import json
import subprocess
import sys

from tests.core.reports.reading import pages_of

# Refuses every socket and look-up, and prints the functions that asked for one.
WATCHED = """
import json, sys

askers = []

def refuse(event, _arguments):
    if event.startswith("socket.") and event != "socket.gethostname":
        frame = sys._getframe(1)
        while frame.f_globals["__name__"] == "socket":
            frame = frame.f_back
        askers.append(f"{frame.f_globals['__name__']}.{frame.f_code.co_name}")
        raise PermissionError(event)

sys.addaudithook(refuse)
try:
    exec(sys.argv[1])
finally:
    print(json.dumps(askers))
"""
# sleepecg and wfdb import urllib3, which asks once whether the system has IPv6. It sends nothing.
IPV6_CHECK = "urllib3.util.connection._has_ipv6"


def askers_in(code):
    done = subprocess.run([sys.executable, "-c", WATCHED, code], capture_output=True)
    return set(json.loads(done.stdout.splitlines()[-1]))


def test_the_watch_notices_a_socket():
    assert askers_in("import socket; socket.socket()") == {"__main__.<module>"}


def test_an_analysis_with_its_report_needs_no_socket_and_no_qt(tmp_path):
    report = tmp_path / "demo.PDF"
    arguments = ["analyse", "--demo", "--duration", "120", "--report", str(report)]
    code = (
        "sys.modules['PySide6'] = sys.modules['matplotlib.pyplot'] = None\n"
        f"from cdvec.cli import main; main({arguments!r})"
    )
    assert askers_in(code) <= {IPV6_CHECK}
    assert "Breathing drives the heart" in pages_of(report)[0]
