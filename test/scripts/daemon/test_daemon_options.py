# SPDX-License-Identifier: GPL-2.0-only
"""hopcastd's command line, its manual page and its unit."""

import re
import subprocess

import pytest
from hopcast.emulation.network import Network
from hopcast.emulation.wire import host
from hosts import HOPCASTD, ROOT, both_ways, needs_namespaces, protocols, reach, start

pytestmark = needs_namespaces

BABEL = "--interface=air0 --protocol=babel "
WRONG = {
    "": "--interface is missing",
    "--interface=air0": "--protocol is missing",
    "--interface": "--interface needs a value",
    "--interface=": "--interface= needs a value",
    BABEL + "--colour=red": "--colour=red is no option",
    BABEL + "-x": "-x is no option",
    BABEL + "more": "more is no option",
    "--interface=air9 --protocol=babel": "no such interface",
    "--interface=lo --protocol=babel": "not like Ethernet",
    "--interface=air0 --protocol=bable": "no such protocol",
    "--interface=air0 --protocol=a\nb": "a b: there is no such protocol",
    "--interface=air0 --protocol=aodv": "ours is aodv-ll",
    "--interface=air0 --protocol=gpsr": "gpsr needs the node's place",
    "--interface=air0 --protocol=dfr": "dfr needs the node's place",
    "--interface=air0 --protocol=odmrp --unicast=forp": "forp needs the node's place",
    "--interface=air0 --protocol=odmrp --unicast=cbt": "needs a unicast protocol",
    "--interface=air0 --protocol=odmrp --set=Unicast.RefreshInterval=1": "minhop has no such",
    "--interface=air0 --protocol=assm --set=FurtherSources=all": "must be one of: ",
    BABEL + "--unicast=minhop": "is for a multicast protocol",
    BABEL + "--set=HelloInterval": "Name=value",
    BABEL + "--set=HelloInterval=1ms": "from 0.05 to 40",
    BABEL + "--set=HelloInterval=nan": "from 0.05 to 40",
    BABEL + "--set=HellosPerIhu=1.5": "a whole number",
    BABEL + "--set=Resend=perhaps": "true or false",
    BABEL + "--route=10.1.2.3/16": "a subnet such as",
    BABEL + "--route=10.0.0.0/33": "a subnet such as",
    BABEL + "--groups=10.0.0.0/8": "a range of groups",
    BABEL + "--owner=239.1.2.3": "a group and a node",
    BABEL + "--position=1": "two or three numbers",
    BABEL + "--gpsd": "--gpsd and --origin go together",
    BABEL + "--gpsd=localhost --origin=0,0": "an address and a port",
    BABEL + "--gpsd --origin=91,0": "a latitude and a longitude",
    BABEL + "--user=no-such-user": "a user of this host",
    BABEL + "--battery=/dev/null": "a number from 0 to 100",
    BABEL + "--load=mine.c": "it is a source file",
    BABEL + "--load=none.so": "it does not load",
}


def test_a_wrong_option_gives_one_line():
    with Network(1) as network:
        for words, cause in WRONG.items():
            ended = network.sandbox.call(host(0), [HOPCASTD, *filter(None, words.split(" "))])
            assert (ended.returncode, ended.stdout, ended.stderr.count("\n")) == (2, "", 1), words
            assert cause in ended.stderr


def test_it_has_every_protocol_of_the_core(sim):
    ours = {
        each["name"]
        for each in sim.run("--list")["protocols"]
        if each["typeId"].startswith("ns3::hopcast::") and not each["builtIn"]
    }
    assert set(protocols("unicast", "multicast", "source-specific")) == ours


def test_the_manual_page_has_every_option():
    listed = subprocess.run([HOPCASTD, "--help"], capture_output=True, text=True).stdout
    page = (ROOT / "examples/daemon/hopcastd.8").read_text()
    assert re.findall(r"^  --(\w+)", listed, re.M) == re.findall(r"^\.It Fl -(\w+)", page, re.M)


@pytest.fixture
def installed_alone(tmp_path):
    """With C alone, and so without ns-3."""
    build, prefix = tmp_path / "build", tmp_path / "prefix"
    for words in (
        ["-S", ROOT / "examples/daemon", "-B", build, "-DCMAKE_BUILD_TYPE=Debug"],
        ["--build", build, "-j2"],
        ["--install", build, "--prefix", prefix],
    ):
        subprocess.run(["cmake", *words], check=True, capture_output=True)
    assert not re.search("ns3|CMAKE_CXX_COMPILER:", (build / "CMakeCache.txt").read_text())
    return prefix


def test_it_installs_alone_and_runs_a_plug_in(installed_alone, tmp_path):
    program, library = installed_alone / "sbin/hopcastd", tmp_path / "mine.so"
    unit = (installed_alone / "lib/systemd/system/hopcastd@.service").read_text()
    assert f"ExecStart={program} --interface=%I " in unit
    assert (installed_alone / "share/man/man8/hopcastd.8").exists()
    headers = f"-I{installed_alone}/include/hopcast"
    source = ROOT / "examples/plugins/aodv-mine.c"
    subprocess.run(["cc", "-shared", "-fPIC", headers, source, "-o", library], check=True)
    with Network(3) as network:
        network.wire.set_links(both_ways("0-1 1-2"))
        start(network, "aodv-mine", f"--load={library}", program=program)
        assert "ttl=63" in reach(network, 0, "10.0.0.3")
