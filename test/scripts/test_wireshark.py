# SPDX-License-Identifier: GPL-2.0-only
"""The Wireshark dissector reads what the protocols send.

tshark is slow to start, so each call checks many things.
"""

import math
import os
import random
import struct
import subprocess
from collections import Counter
from ipaddress import IPv4Address
from typing import NamedTuple
from xml.etree import ElementTree

import pytest

UNICAST, MULTICAST, ROUTED, TUNNEL, ADVERTS, GATEWAY_TUNNEL, BINDINGS = range(49100, 49107)
AODV, UDP, HOP = 654, 17, 253
IP_TYPE, RADIO_TYPE = b"\x08\x00", b"\x88\xb5"
ETHERNET_END, IP_END, UDP_END = 14, 34, 42

NODES = 16
# The nodes are fast, so that links break and the messages of repair are sent.
RESTLESS = (
    f"--nodes={NODES} --width=900 --height=600 --minSpeed=15 --maxSpeed=40 --radio=fast"
    " --warmup=4 --duration=20 --drain=0 --rate=2 --size=32"
)
BRIEF = "--duration=3"
STILL_AND_LOSSY = "--minSpeed=0 --maxSpeed=0 --fading=rayleigh --set=WeighSignals=false"
CHURN = "--churn=1 --groupSize=5"


class Case(NamedTuple):
    """Protocols that send the same bytes, what they are shown as, and all their messages."""

    protocols: str
    shown_as: str
    messages: str
    runs: tuple = ("--flows=4",)


CASES = [
    Case("nvsp nvsp-slow-first", "nvsp forp", "request, reply, error"),
    Case("forp", "forp", "request, reply, error, beacon, handoff", ("--set=Handoff=true",)),
    Case("minhop", "minhop", "request, reply, error"),
    Case("fsr", "fsr lanmar", "link states", (BRIEF,)),
    Case("lanmar", "lanmar", "link states, landmark update", ("--subnets=3 --flows=1",)),
    Case("dfr", "dfr", "link states, landmark update", ("--subnets=3 --flows=1",)),
    Case("flat-dsdv", "flat-dsdv", "flat update", (BRIEF,)),
    Case("dscr cgsr", "dscr cgsr", "cluster update", (BRIEF,)),
    Case("gpsr", "gpsr", "beacon, flooded query, directed query, reply, data"),
    Case("greedy", "greedy qgeo", "beacon, flooded query, directed query, reply, data"),
    # Its first queries come before any beacon with a value, so it takes a second run.
    Case(
        "qgeo", "qgeo", "beacon, flooded query, directed query, reply, data", ("--flows=4", BRIEF)
    ),
    Case("q-routing", "q-routing", "hello, estimate, data", ("--flows=1",)),
    Case("hopcast-u", "hopcast-u", "request, offer, probe, data", ("--flows=4", STILL_AND_LOSSY)),
    Case("aomdv", "aomdv", "extension"),
    Case("aodv-etx", "aodv-etx", "probe", (BRIEF,)),
    Case("aodv-energy", "aodv-etx aodv-energy", "extension", (BRIEF,)),
    Case("babel olsr-etx", "", "", (BRIEF,)),
    Case("aodv-ll olsr-ll smf-cf smf-smpr smf-nsmpr smf-ecds smf-mprcds", "", "", (BRIEF,)),
    Case(
        "ssmf ssmf-simple ssmf-measured",
        "ssmf",
        "join, leave, tunnel",
        ("--churn=1 --groupSize=2", "--churn=1 --unicast=gpsr --set=RegisterByUnicast=true"),
    ),
    Case(
        "assm assm-triggered",
        "assm",
        "join, prune, failure, probe, new source, loop, data, tunnel",
        tuple(
            f"{CHURN} --sources=2 --unicast=minhop --set=FurtherSources={way}"
            for way in ("relay", "groups")
        ),
    ),
    Case(
        "odmrp",
        "odmrp",
        "join query, join reply, unreachable, data",
        ("--sources=4 --set=ReplyDelay=1,RefreshInterval=2",),
    ),
    Case(
        "admr",
        "admr",
        "keep-alive, acknowledgment, receiver join, solicitation, repair notification, reconnect,"
        " reconnect reply, solicitation answer, data",
        (f"{CHURN} --sources=3",),
    ),
    Case("nvsp-m", "nvsp-m", "tree request, establishment, path error, check, gone", (CHURN,)),
    Case("bemrp", "bemrp", "join, reply, reserve, distance, check, gone", (CHURN,)),
    Case(
        "maodv",
        "maodv",
        "route request, route reply, route error, activation, group hello, check, gone, hello,"
        " data, data towards the tree",
        (f"{CHURN} --sources=3 --duration=60 --set=LinkHelloInterval=2,AskLeaderFirst=true",),
    ),
    Case(
        "cbt",
        "cbt",
        "join request, join ack, quit request, quit ack, probe, announce, register, query, answer,"
        " knock, check, gone, data",
        (f"{CHURN} --unicast=minhop", f"{CHURN} --unicast=minhop --set=Directory=10.0.0.1"),
    ),
    Case("hopcast-m", "hopcast-m", "pulse, keep, ask, data", (f"{CHURN} --packets=30",)),
]

# From hc_assm_encode, since a loop is rare.
ASSM_LOOP = "06000a000001e1000001"
# From examples/hopcast-gateway-example.cc, since hopcast-sim has no gateways.
ADVERT = "0101b59a0a01000101c0a8010018"
REGISTRATION = "021d0a0100030a010001"
BINDING = "03000a0100030a010001"


def ip_frame(protocol, payload, to="255.255.255.255"):
    ends = IPv4Address("10.0.0.1").packed + IPv4Address(to).packed
    header = struct.pack("!BBHIBBH", 0x45, 0, 20 + len(payload), 0, 64, protocol, 0) + ends
    return bytes(12) + IP_TYPE + header + payload


def udp_frame(port, payload):
    payload = bytes.fromhex(payload) if isinstance(payload, str) else payload
    return ip_frame(UDP, struct.pack("!4H", port, port, 8 + len(payload), 0) + payload)


def our_bytes(frame):
    """The places in a frame that only our dissector can read."""
    if frame[12:ETHERNET_END] == RADIO_TYPE:
        return list(range(ETHERNET_END, len(frame)))
    if frame[12:ETHERNET_END] != IP_TYPE:
        return []
    places, protocol, at = [], frame[23], IP_END
    if protocol == HOP:
        protocol, at = frame[at], at + 6 + frame[at + 1]
        places += range(IP_END, at)
    port, at = port_at(frame, at) if protocol == UDP else None, at + 8
    if port in (UNICAST, MULTICAST, ROUTED):
        places += range(at, len(frame))
    elif port == AODV:
        places += range(at + {1: 24, 2: 20, 5: 0}.get(frame[at], len(frame)), len(frame))
    return places


def port_at(frame, udp_start):
    return int.from_bytes(frame[udp_start + 2 : udp_start + 4], "big")


def sample(frames, each=3):
    """A few frames of every kind, in their order."""
    seen = Counter()
    for frame in frames:
        if frame[12:ETHERNET_END] == RADIO_TYPE:
            kind = frame[ETHERNET_END + 1]
        elif frame[23] == HOP:
            kind = frame[IP_END + 1], frame[IP_END + 6], len(frame)
        else:
            kind = port_at(frame, IP_END), frame[UDP_END : UDP_END + 1], min(len(frame), 100)
        seen[kind] += 1
        if seen[kind] <= each:
            yield frame


def of_wrong_length(frames):
    """Each kind of message in UDP, one byte short and one byte long."""
    kinds = {
        (port_at(frame, IP_END), frame[UDP_END]): frame[UDP_END:]
        for frame in frames
        if frame[23] == UDP and frame[12:ETHERNET_END] == IP_TYPE and our_bytes(frame)
    }
    for (port, _), payload in kinds.items():
        if len(payload) > 1:
            yield udp_frame(port, payload[:-1])
        yield udp_frame(port, payload + b"\0")


def garbled(frames):
    chance = random.Random(1)
    for frame in filter(our_bytes, frames):
        at = chance.choice(our_bytes(frame))
        yield frame[:at] + bytes([chance.choice((0, 1, 255))]) + frame[at + 1 :]


def records(path):
    data, at = path.read_bytes(), 24
    while at < len(data):
        seconds, microseconds, size = struct.unpack_from("<3I", data, at)
        at += 16 + size
        yield seconds, microseconds, data[at - size : at]


class Packet:
    def __init__(self, element):
        self.element = element
        self.fields = [each for each in element.iter() if each.get("name")]

    def __getitem__(self, name):
        return self.all("hopcast." + name)

    def all(self, name):
        return [field.get("show") for field in self.fields if field.get("name") == name]

    def numbers(self, *names):
        return [float(value) for name in names for value in self[name]]

    def messages(self):
        """The protocols and the name of each message or header in the packet."""
        for part in self.element.findall("proto[@name='hopcast']"):
            yield set(Packet(part)["protocol"]), "".join(Packet(part)["message"])

    def bytes_read(self):
        return {
            int(field.get("pos")) + i
            for field in self.fields
            if field.get("name").startswith("hopcast.") and field.get("name") != "hopcast.unread"
            for i in range(int(field.get("size", 0)))
        }


@pytest.fixture
def capture(sim, tmp_path):
    def run(*options):
        sim.run(*" ".join(options).split(), f"--pcap={tmp_path}/node", may_warn="warning")
        paths = list(tmp_path.glob("node-*.pcap"))
        found = sorted({record for path in paths for record in records(path)})
        for path in paths:
            path.unlink()
        return list(dict.fromkeys(frame for _, _, frame in found))

    return run


@pytest.fixture
def tshark(root, tmp_path):
    def run(frames, *options, kept=None):
        path = tmp_path / "frames.pcap"
        with path.open("wb") as file:
            file.write(struct.pack("<IHH4I", 0xA1B2C3D4, 2, 4, 0, 0, 65535, 1))
            for frame in frames:
                file.write(struct.pack("<4I", 0, 0, len(frame[:kept]), len(frame)) + frame[:kept])
        script = root / "scripts/wireshark/hopcast.lua"
        # In a home of its own, it finds no installed copy of the dissector and no preferences.
        result = subprocess.run(
            ["tshark", "-n", "-r", path, "-X", f"lua_script:{script}", *options],
            env={"PATH": os.environ["PATH"], "HOME": str(tmp_path)},
            capture_output=True,
            text=True,
        )
        assert result.returncode == 0 and "Lua" not in result.stderr, result.stderr
        assert "Lua Error" not in result.stdout and "_ws.lua.error" not in result.stdout
        return result.stdout

    return run


@pytest.fixture
def dissect(tshark):
    def run(frames, *options, kept=None):
        text = tshark(frames, "-T", "pdml", *options, kept=kept)
        packets = [Packet(each) for each in ElementTree.fromstring(text).findall("packet")]
        assert len(packets) == len(frames)
        return packets

    return run


@pytest.fixture
def chain(capture, tmp_path):
    """Four nodes in a row, of which each hears only the next. The third climbs at 0.5 m/s."""
    path = tmp_path / "chain.csv"
    path.write_text(
        "time,id,x,y,z\n0,0,-200.25,10,0\n0,1,0,20,0\n0,2,200,30,0\n100,2,200,30,50\n0,3,400,40,7\n"
    )
    common = f"--movement={path} --movementRadios=always --radio=fast --duration=2 --drain=0"
    return lambda *options: capture(common, "--size=32", *options)


def sent_by(packets, address, message):
    found = [p for p in packets if p.all("ip.src")[:1] == [address] and message in p["message"]]
    assert found
    return found


def test_every_protocol_of_ours_has_a_case(sim):
    ours = [each["name"] for each in sim.run("--list")["protocols"] if not each["builtIn"]]
    assert sorted(ours) == sorted(name for case in CASES for name in case.protocols.split())


@pytest.mark.parametrize("case", CASES, ids=lambda case: case.protocols.split()[0])
def test_a_protocol_is_told_and_read_whole_and_its_damaged_messages_are_flagged(
    case, capture, dissect
):
    sound, senders = [], []
    for protocol in case.protocols.split():
        for run in case.runs:
            sound += sample(capture(RESTLESS, f"--protocol={protocol}", run))
        sound += [udp_frame(MULTICAST, ASSM_LOOP)] * protocol.startswith("assm")
        senders += [protocol] * (len(sound) - len(senders))
    wrong = list(of_wrong_length(sound))
    packets = dissect([*sound, *wrong, *garbled(sample(sound, each=1))])

    expected = set(case.shown_as.split())
    nodes = {f"10.0.{subnet}.{host}" for subnet in range(4) for host in range(1, NODES + 1)}
    seen = {protocol: set() for protocol in senders}
    for sender, frame, packet in zip(senders, sound, packets):
        assert not packet["malformed"] and not packet.all("_ws.malformed")
        assert set(our_bytes(frame)) <= packet.bytes_read()
        assert (
            set(packet["group"]) <= {f"225.0.0.{n}" for n in range(1, 4)} or packet["flag.reboot"]
        )
        assert {*packet["relay"], *packet["neighbour"], *packet["receiver"]} <= nodes
        assert packet["hop.sender"] in ([], [f"10.0.0.{frame[11]}"])
        for protocols, name in packet.messages():
            if protocols == expected:
                seen[sender].add(name)
    assert seen == dict.fromkeys(seen, set(filter(None, case.messages.split(", "))))
    for packet in packets[len(sound) :][: len(wrong)]:
        assert packet.all("_ws.malformed") and not packet["message"]


def test_positions_and_hop_counts_are_those_of_the_network(chain, dissect):
    frames = chain("--protocol=gpsr --warmup=2 --pairs=0:3")
    frames += chain("--protocol=ssmf --unicast=gpsr --warmup=6 --groupSize=3")
    packets = dissect(frames)
    place = ("position.x", "position.y", "position.z")
    assert sent_by(packets, "10.0.0.1", "beacon")[0].numbers(*place) == [-200.25, 10, 0]
    data = sent_by(packets, "10.0.0.1", "data")[0]
    assert data.numbers("target.x", "target.y", "target.z") == [400, 40, 7]
    assert (data["mode"], data.all("udp.length")) == (["greedy"], ["40"])
    joins = [packet for packet in packets if packet["message"] == ["join"]]
    for join in joins:
        sender, receiver = (int(IPv4Address(*a)) for a in (join.all("ip.src"), join["receiver"]))
        assert join.numbers("hop_count") == [abs(sender - receiver) + 1]
    assert max(join.numbers("hop_count") for join in joins) >= [3]


def test_dfr_has_offsets_and_directions_in_space(chain, dissect):
    packets = dissect(chain("--protocol=dfr --warmup=20 --flows=0"))
    states = sent_by(packets, "10.0.0.1", "link states")[-1]
    own = next(
        entry
        for entry in map(Packet, states.element.findall("proto[@name='hopcast']/field"))
        if entry["origin"] == ["10.0.0.1"]
    )
    assert own["neighbour"] == ["10.0.0.2"]
    assert own.numbers("offset.x", "offset.y", "offset.z") == [200.25, 10, 0]
    updates = [sent_by(packets, f"10.0.0.{n}", "landmark update")[-1] for n in range(1, 5)]
    east = math.degrees(math.atan2(10, 200))
    assert {round(angle) for update in updates for angle in update.numbers("direction")} == {
        -1,
        round(east),
        round(east + 180),
    }


def test_aodv_etx_shows_the_costs_and_shares_of_perfect_links(chain, dissect):
    packets = dissect(chain("--protocol=aodv-etx --warmup=20 --pairs=0:3"))
    probe = sent_by(packets, "10.0.0.1", "probe")[-1]
    assert (probe["neighbour"], probe["interval"]) == (["10.0.0.2"], ["1000"])
    assert probe.numbers("heard_share") == pytest.approx([1], abs=0.15)
    relayed = sent_by(packets, "10.0.0.3", "extension")[0]
    assert relayed.numbers("path_cost") == pytest.approx([2], abs=0.5)


@pytest.mark.parametrize(
    "protocol, shown_as, other_field",
    [
        ("hopcast-u", "hopcast-u", "echoes"),
        ("aodv-ll", "aodv-ll", "length"),
        ("aomdv", "aomdv", "last_hop"),
        ("aodv-etx", "aodv-etx aodv-energy", "path_cost"),
    ],
)
def test_a_request_names_the_relays_that_a_watchdog_accuses(
    chain, dissect, protocol, shown_as, other_field
):
    culprit = "--misbehave=selfish --misbehavingNodes=2 --set=Watchdog=true"
    frames = chain(f"--protocol={protocol} --warmup=12 --duration=8 --pairs=0:3", culprit)
    packets = dissect(frames)
    assert not any(packet["malformed"] or packet.all("_ws.malformed") for packet in packets)
    accusing = [(frame, packet) for frame, packet in zip(frames, packets) if packet["accused"]]
    assert accusing
    for frame, packet in accusing:
        assert (packet["accused"], packet["protocol"]) == (["10.0.0.3"], shown_as.split())
        assert packet[other_field] and set(our_bytes(frame)) <= packet.bytes_read()


def test_a_list_of_accused_relays_has_at_most_twelve_whole_addresses_of_nodes(dissect):
    relays = [f"10.0.0.{n}" for n in range(1, 14)]
    listed = b"".join(IPv4Address(relay).packed for relay in relays)
    ours = bytes.fromhex("01 0a000001 0a000002 0001 00 00 05 05 00 00")
    aodv = bytes.fromhex("01000001 00000001" + "0a000001 00000001" * 2)
    frames = []
    for part in (listed[:48], listed, listed[:6], bytes(4)):
        frames += [udp_frame(UNICAST, ours + part)]
        frames += [udp_frame(AODV, aodv + bytes([101, len(part)]) + part)]
    packets = dissect(frames)
    assert [packet["accused"] for packet in packets] == [relays[:12]] * 2 + [[]] * 6
    assert [len(packet["malformed"]) for packet in packets] == [0] * 2 + [1] * 6


def test_a_preference_settles_whether_a_relay_has_added_its_speed(chain, dissect):
    frames = chain("--protocol=nvsp --warmup=0 --pairs=0:3")
    unsure = sent_by(dissect(frames), "10.0.0.3", "request")[0]
    assert (unsure["protocol"], unsure["speed"]) == (["nvsp", "forp"], [])
    assert len(unsure["undecided"]) == len(unsure["ambiguous"]) == 2
    sure = sent_by(dissect(frames, "-o", "hopcast.unicast:nvsp-slow-first"), "10.0.0.3", "request")[
        0
    ]
    assert sure["source"] + sure["relay"] + sure["destination"] == [
        f"10.0.0.{n}" for n in range(1, 5)
    ]
    assert (sure["protocol"], sure.numbers("speed"), sure["undecided"]) == (["nvsp"], [0, 0.5], [])


def test_the_stack_names_a_neighbour_that_does_not_hear(tshark):
    fields = ("-T", "fields", "-e", "hopcast.message", "-e", "hopcast.neighbour")
    assert tshark([udp_frame(49107, "0a000007")], *fields) == "one-way warning\t10.0.0.7\n"


def test_bytes_that_two_protocols_could_have_sent_wait_for_more_evidence(tshark):
    either = udp_frame(MULTICAST, "020140 e1000a01 0a00e101 0a000002 0007")
    odmrp = udp_frame(MULTICAST, "020100 e1000001 0a000001 0a000002 0007")
    bemrp = udp_frame(MULTICAST, "08 0a000001 e1000001 02")
    columns = ("-T", "fields", "-e", "_ws.col.Protocol", "-e", "_ws.col.Info")
    reply = "ODMRP\tjoin reply source_count=1 +forwarder group=225.0.10.1"
    frames = [either, odmrp, bemrp, either]
    assert tshark(frames, *columns).splitlines() == [
        "SSMF|ODMRP\tleave (ssmf) or join reply (odmrp)",
        "ODMRP\tjoin reply source_count=1 group=225.0.0.1",
        "HOPCAST\tmalformed",
        reply,
    ]
    assert tshark(frames, "-2", *columns).splitlines()[0] == reply


def test_the_radios_frames_name_their_stations(capture, dissect):
    frames = capture(RESTLESS, "--protocol=minhop --rtsCts=true --warmup=0 --duration=1")
    frames += capture(RESTLESS, "--protocol=cgsr --radio=token --nodes=6 --flows=2 --duration=1")
    frames = [frame for frame in frames if frame[12:ETHERNET_END] == RADIO_TYPE]
    frames = list({(frame[ETHERNET_END + 1], len(frame)): frame for frame in frames}.values())
    packets = dissect(frames + [frame[:-1] for frame in frames])
    seen = set()
    for frame, packet in zip(frames, packets):
        seen.add(" ".join(packet["protocol"] + packet["message"]))
        assert set(our_bytes(frame)) <= packet.bytes_read()
        assert packet.numbers("radio.sender") == [frame[11]]
        assert packet.numbers("radio.receiver") == [frame[5]] * (packet["message"] != ["hello"])
    assert seen == {
        *(f"fast {name}" for name in ("rts", "cts", "ack")),
        *(f"token {name}" for name in ("hello", "poll", "return", "ack")),
    }
    assert all(packet["malformed"] for packet in packets[len(frames) :])


def test_gateway_messages_and_tunnels_are_read_and_broken_wrappings_are_flagged(dissect):
    inner = udp_frame(9, b"data")[ETHERNET_END:]
    advert, registration, binding, tunnel, bad_payload, *broken = dissect(
        [
            udp_frame(ADVERTS, ADVERT),
            udp_frame(ADVERTS, REGISTRATION),
            udp_frame(BINDINGS, BINDING),
            udp_frame(GATEWAY_TUNNEL, inner),
            ip_frame(HOP, bytes.fromhex("0603 0a000001 800001") + b"no segment", to="225.0.0.1"),
            udp_frame(GATEWAY_TUNNEL, inner[:-1]),
            udp_frame(TUNNEL, b"no datagram"),
            udp_frame(BINDINGS, REGISTRATION),
            udp_frame(MULTICAST, ASSM_LOOP.replace("e1", "0a")),
            ip_frame(HOP, bytes.fromhex("1100")),
            ip_frame(HOP, bytes.fromhex("1105 0a000001 00")),
            ip_frame(HOP, bytes.fromhex("1102 0a000001 8000") + inner[20:], to="225.0.0.1"),
            ip_frame(HOP, bytes.fromhex("1103 00000000 800001") + inner[20:], to="225.0.0.1"),
        ]
    )
    names = ("message", "hop_count", "gateway", "network", "prefix_length")
    assert [advert[name][0] for name in names] == ["advert", "1", "10.1.0.1", "192.168.1.0", "24"]
    for packet, name in ((registration, "registration"), (binding, "binding")):
        assert packet["message"] + packet["node"] + packet["gateway"] == [
            name,
            "10.1.0.3",
            "10.1.0.1",
        ]
    assert tunnel.all("udp.dstport") == [str(GATEWAY_TUNNEL), "9"]
    assert [len(packet["malformed"]) for packet in broken] == [1] * len(broken)
    assert bad_payload["message"] == ["join query"] and not bad_payload["malformed"]
    assert bad_payload.all("_ws.malformed")


def test_each_fragment_shows_its_own_hop_header(chain, dissect):
    packets = dissect(chain("--protocol=odmrp --warmup=0 --groupSize=3 --packets=1 --size=4096"))
    fragments = [packet for packet in packets if packet.all("ip.proto") == [str(HOP)]]
    assert len({packet.all("ip.frag_offset")[0] for packet in fragments}) > 1
    for packet in fragments:
        assert packet["message"] == ["join query"]
        assert packet["hop.sender"] == [f"10.0.0.{int(packet.all('eth.src')[0][-2:], 16)}"]
    assert ["4104"] in [packet.all("udp.length") for packet in fragments]


def test_a_message_that_the_capture_has_cut_short_is_not_read(dissect):
    frames = [
        udp_frame(MULTICAST, ASSM_LOOP),
        udp_frame(TUNNEL, udp_frame(9, b"data")[ETHERNET_END:]),
        ip_frame(HOP, bytes.fromhex("1105 0a000001 00 0a000002") + bytes(8), to="225.0.0.1"),
    ]
    query = bytes.fromhex("1103 0a000001 800001") + udp_frame(9, b"data")[IP_END:]
    *cut, whole_header = dissect([*frames, ip_frame(HOP, query, to="225.0.0.1")], kept=UDP_END + 2)
    assert whole_header["message"] == ["join query"] and not whole_header.all("_ws.malformed")
    for packet in cut:
        assert packet["truncated"] and not packet["message"] and not packet["malformed"]


def test_many_cut_aodv_packets_leave_lua_working(tshark):
    request = udp_frame(AODV, "01000001 00000001" + "0a000001 00000001" * 2 + "c808" + "00" * 8)
    frames = [request] * 300 + [udp_frame(MULTICAST, "12")]
    names = tshark(frames, "-T", "fields", "-e", "hopcast.message", kept=UDP_END + 2)
    assert names.split() == ["hello"]
