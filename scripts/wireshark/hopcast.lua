-- SPDX-License-Identifier: GPL-2.0-only
-- A Wireshark dissector for hopcast. See "Reading captures in Wireshark" in the manual.
--
-- Protocols share ports and type numbers, so a message is tried against the layouts of all of them.
-- A layout must therefore refuse as much as it can, and nothing that the encoder may write.

local hopcast = Proto("hopcast", "hopcast")

---------------------------------------------------------------------------------------------------
-- The parts that layouts are made of. A layout is a list of parts and of other layouts.
---------------------------------------------------------------------------------------------------

local fields = {}

-- A name is one field in all protocols, so that a filter serves them all.
local function declare(name, kind, unit)
    if not fields[name] then
        local label = name:gsub("[_.]", " "):gsub("^%l", string.upper)
        fields[name] = {name = name, kind = kind, unit = unit, label = label}
        fields[name].handle =
            ProtoField[kind]("hopcast." .. name, unit and label .. " (" .. unit .. ")" or label)
    end
    assert(fields[name].kind == kind and fields[name].unit == unit, name .. " has two meanings")
    return fields[name]
end

-- A reading has the bytes, how far it has come, the items so far, and their latest values by name.
local function read(layout, reading)
    for _, part in ipairs(layout) do
        local fits
        if type(part) == "function" then
            fits = part(reading)
        else
            fits = read(part, reading)
        end
        if not fits then
            return false
        end
    end
    return true
end

local function note(reading, item)
    item.depth = reading.depth
    reading.items[#reading.items + 1] = item
    return item
end

-- `accepts` judges the number on the wire, and `convert` makes of it the value that is shown.
local function scalar(field, size, accepts, convert)
    return function(reading)
        local at, number = reading.at, 0
        if at + size > #reading.bytes then
            return false
        end
        for i = 1, size do
            number = number * 256 + reading.bytes:byte(at + i)
        end
        reading.at, reading.values[field.name] = at + size, number
        local value = convert and convert(number, reading.values) or number
        note(reading, {field = field, at = at, size = size, value = value})
        return not accepts or accepts(number)
    end
end

local function unsigned(size, unit)
    return function(name, least, most)
        return scalar(declare(name, "uint32", unit), size, least and function(number)
            return number >= least and number <= (most or math.huge)
        end)
    end
end

local u8, u16, u24, u32 = unsigned(1), unsigned(2), unsigned(3), unsigned(4)
local ms16, ms32, us24 = unsigned(2, "ms"), unsigned(4, "ms"), unsigned(3, "us")

local function zeros(size)
    return unsigned(size)("reserved", 0, 0)
end

local function bitmap64(name)
    return scalar(declare(name, "bytes"), 8)
end

local function dotted(number)
    local function byte(weight)
        return math.floor(number / weight) % 256
    end
    return string.format("%d.%d.%d.%d", byte(0x1000000), byte(0x10000), byte(0x100), byte(1))
end

local function address_that(accepts)
    return function(name)
        return scalar(declare(name, "ipv4"), 4, accepts, dotted)
    end
end

local function is_node(number)
    return number >= 0x01000000 and number < 0xe0000000
end

local function is_group(number)
    return number >= 0xe0000100 and number <= 0xefffffff
end

local address, node, group = address_that(nil), address_that(is_node), address_that(is_group)
local nobody = address_that(function(number) return number == 0 end)
local node_or_none = address_that(function(number) return number == 0 or is_node(number) end)

local function real(name, size, unit, convert, accepts)
    return scalar(declare(name, "double", unit), size, accepts, convert)
end

local function signed(number, size)
    return number >= 256 ^ size / 2 and number - 256 ^ size or number
end

local function thousandths(number)
    return number / 1000
end

local function vector(name, dimensions, size, unit, convert)
    local layout = {}
    for i, axis in ipairs({"x", "y", dimensions == 3 and "z" or nil}) do
        layout[i] = real(name .. "." .. axis, size, unit, function(number, values)
            return convert(signed(number, size), values)
        end)
    end
    return layout
end

local function position(name, dimensions)
    return vector(name, dimensions or 3, 4, "m", function(cm) return cm / 100 end)
end

local function note_flag(reading, field, size, is_set)
    note(reading, {field = field, at = reading.at - size, size = size, value = is_set})
end

-- A byte in which no bit but these may be set.
local function flags(masks)
    local byte, bits = u8("flags"), {}
    for name, mask in pairs(masks) do
        bits[#bits + 1] = {field = declare("flag." .. name, "bool"), mask = mask}
    end
    table.sort(bits, function(a, b) return a.mask > b.mask end)
    return {byte, function(reading)
        local rest = reading.values.flags
        for _, bit in ipairs(bits) do
            local is_set = math.floor(rest / bit.mask) % 2 == 1
            note_flag(reading, bit.field, 1, is_set)
            rest = rest - (is_set and bit.mask or 0)
        end
        return rest == 0
    end}
end

-- A number that stands for a word.
local function choice(name, size, words)
    return scalar(declare(name, "string"), size, function(number) return words[number] end,
        function(number) return words[number] end)
end

local function holds(test)
    return function(reading)
        return test(reading.values, reading)
    end
end

-- The layout that the value of an earlier field calls for.
local function switch(name, layouts, otherwise)
    return function(reading)
        local layout = layouts[reading.values[name]] or otherwise
        return layout and read(layout, reading)
    end
end

local function read_entry(title, layout, reading)
    local heading = note(reading, {title = title, at = reading.at})
    reading.depth = reading.depth + 1
    local fits = read(layout, reading)
    reading.depth, heading.size = reading.depth - 1, reading.at - heading.at
    return fits
end

local function list(count, title, layout)
    return function(reading)
        for _ = 1, reading.values[count] do
            if not read_entry(title, layout, reading) then
                return false
            end
        end
        return true
    end
end

local function list_to_end(title, layout)
    return function(reading)
        while reading.at < #reading.bytes do
            if not read_entry(title, layout, reading) then
                return false
            end
        end
        return true
    end
end

local function message(number, name, layout)
    return {name = name, u8("type", number, number), layout}
end

local function header(name, layout)
    return {name = name, layout}
end

---------------------------------------------------------------------------------------------------
-- Layouts that several protocols or messages share
---------------------------------------------------------------------------------------------------

local MAX_HOPS, MAX_HEADER, MAX_HEADS, LAST_CODE = 64, 54, 24, 63
local ANGLE_STEPS, RECEIVER_BIT = 32768, 0x80000000

-- The relays that the sender's watchdog accuses.
local MOST_ACCUSED, ADDRESS_SIZE = 12, 4

local function accused(size_of)
    local relays = list("accused_count", "Accused relay", {node("accused")})
    return function(reading)
        local count = size_of(reading) / ADDRESS_SIZE
        reading.values.accused_count = count
        return count % 1 == 0 and count <= MOST_ACCUSED and relays(reading)
    end
end

local function path(ends, measure)
    return {
        u8("relay_count", 0, 254), u16("sequence"), ends,
        list("relay_count", "Relay", {node("relay"), measure or {}}),
    }
end

local route_ends = {node("source"), node("destination")}
local route_notice = {u8("reply_number"), u16("sequence"), route_ends}
local route_reply = message(2, "reply", {u8("reply_number", 1), path(route_ends)})
local route_error = message(3, "error", route_notice)

local function link_states(dimensions)
    local place, offset = {}, {}
    if dimensions then
        place = {position("position", dimensions), u8("scale", 0, 20)}
        offset = vector("offset", dimensions, 2, "m", function(steps, values)
            return steps * 2 ^ values.scale / 100
        end)
    end
    return {
        u16("length"), holds(function(values, reading) return values.length == #reading.bytes end),
        list_to_end("Link state", {
            node("origin"), u24("sequence"), u8("neighbour_count"), place,
            list("neighbour_count", "Neighbour", {node("neighbour"), offset}),
        }),
    }
end

local function landmarks(place, direction)
    local way = {node_or_none("next_hop"), u8("distance")}
    return {
        place,
        list("landmark_count", "Landmark",
            {node("landmark"), way, u8("weight"), u16("sequence"), direction}),
        list("drifter_count", "Drifter", {node("drifter"), way, u16("sequence")}),
    }
end

local landmark_counts = {u8("landmark_count"), u8("drifter_count")}
local plain_link_states = message(1, "link states", {zeros(1), link_states()})

-- On the wire 0 is no direction. It is shown as -1, since 0 degrees is one.
local bearing = real("direction", 2, "degrees", function(steps)
    return steps == 0 and -1 or (steps - 1) * 360 / ANGLE_STEPS
end, function(steps) return steps <= ANGLE_STEPS end)
local climb = real("climb", 2, "degrees", function(steps)
    return (steps * 360 / ANGLE_STEPS + 180) % 360 - 180
end, function(steps) return steps < ANGLE_STEPS end)

local function cluster_hello(head)
    return {
        choice("role", 1, {[2] = "undecided", [3] = "ordinary", [4] = "gateway", [5] = "head"}),
        flags({pinned = 1}), u8("degree"), u8("head_count", 0, MAX_HEADS),
        holds(function(values) return (values.role == 2) == (values.head_count == 0) end),
        list("head_count", "Head", {head, u8("code", 0, LAST_CODE)}),
    }
end

local routes = list("route_count", "Route", {node("destination"), u8("distance"), u16("sequence")})
local cluster_update = message(2, "cluster update", {
    u8("route_count"), u8("member_count"), cluster_hello(node("head")), routes,
    list("member_count", "Member", {node("member"), node_or_none("head"), u16("sequence")}),
})

local gpsr_face = {
    position("entered"), node("entered_at"),
    real("crossing", 4, nil, function(number) return number / 0xffffffff end),
    node_or_none("first_from"), node_or_none("first_to"),
}
local gpsr_header = {
    choice("mode", 1, {"greedy", "perimeter"}), position("position"), position("target"),
    switch("mode", {[1] = {}, [2] = gpsr_face}),
}
local gpsr_notice = {
    u8("hops_left"), u16("id"), node("origin"), node("addressee"), position("origin_position"),
}
local gpsr_location_service = {
    message(2, "flooded query", {gpsr_notice, position("position")}),
    message(3, "directed query", {gpsr_notice, gpsr_header}),
    message(4, "reply", {gpsr_notice, gpsr_header}),
}

local visits = list_to_end("Visit", {u16("visit")})
local greedy_header = header("data", {position("target"), visits})
local greedy_beacon = {
    position("position"), vector("velocity", 3, 4, "m/s", function(cm) return cm / 100 end),
    u16("sequence"), real("longest_wait", 2, "s", function(tenths) return tenths / 10 end),
    u16("queue"), real("energy_left", 1, nil, function(number) return number / 255 end),
}

local function with_location_service(beacon)
    local messages = {message(1, "beacon", beacon)}
    for i, each in ipairs(gpsr_location_service) do
        messages[i + 1] = each
    end
    return messages
end

local tree = {node("source"), group("group")}
local shared_tree = {nobody("source"), group("group")}
local check, gone = message(16, "check", tree), message(17, "gone", tree)
local shared_check = message(16, "check", shared_tree)
local shared_gone = message(17, "gone", shared_tree)
local bare_data, tunnel = header("data", {}), header("tunnel", {})

local registration = {
    u8("hop_count", 1), u8("ttl"), u16("sequence"), node("receiver"), group("group"),
    ms32("timeout"),
}
local registrations = {message(1, "join", registration), message(2, "leave", registration)}

local assm_tree = {flags({repair = 1}), node("owner"), group("group")}
local assm_news = {assm_tree, node("origin"), u16("sequence")}

local odmrp_reply = {
    u8("source_count", 0, 64), flags({wants_ack = 0x80, forwarder = 0x40}), group("group"),
    list("source_count", "Source", {node("source"), node_or_none("next_hop"), u16("sequence")}),
}

local admr_information = {
    choice("scope", 1, {[0] = "tree", [1] = "flood mode", [0x80] = "discovery"}), u16("id"),
    u8("hop_count", 0, 254), ms32("interval", 1), u8("keep_alives_left"),
    node_or_none("previous_hop"),
}
local admr_search = {node("origin"), u16("id"), u8("ttl")}

local receiver_flag = declare("flag.receiver", "bool")
local tree_path = path({tree, choice("purpose", 4, {[0] = "new tree", "search"})}, {
    real("speed", 4, "m/s", function(number) return thousandths(number % RECEIVER_BIT) end),
    function(reading)
        note_flag(reading, receiver_flag, 4, reading.values.speed >= RECEIVER_BIT)
        return true
    end,
})

local join_path = path({node("origin"), group("group"), node("source")})
local graft = {u8("distance", 0, MAX_HOPS - 1), node("tree_node"), join_path}

local function maodv_extensions(layouts)
    return list_to_end("Extension", {u8("extension"), switch("extension", layouts)})
end

local function cbt(number, name, core)
    return message(number, name, {
        u8("flags", 0, 1), u8("hops_left"), u16("id"), group("group"), core("core"),
        node_or_none("origin"), node_or_none("head"),
    })
end

local stamp = {
    flags({flood = 0x80, congested = 2, repair = 1}), ms32("epoch"), u16("number"), ms16("age"),
    u8("history"), u8("hop_count", 0, 254), u8("lease"), ms16("promise"), node_or_none("keeps"),
}

local gateway_choice = {u8("hops_left"), node("node"), node("gateway")}

local radio_code = u8("radio.code", 0, LAST_CODE)

local function token_frame(number, name, layout)
    return header(name, {radio_code, u8("type", number, number), u32("radio.sender", 1), layout})
end

local function fast_frame(number, name)
    return header(name, {
        radio_code, u8("type", number, number), us24("radio.duration"), u32("radio.receiver"),
        u32("radio.sender"), u16("sequence"),
    })
end

---------------------------------------------------------------------------------------------------
-- The protocols. Each lists its layouts by where they travel: `link` is over one hop in UDP, and
-- `hop` is in the hop header. Variants send the same bytes, and so have no entry of their own.
---------------------------------------------------------------------------------------------------

local heard_shares = list_to_end("Neighbour", {
    node("neighbour"), real("heard_share", 1, nil, function(part) return part / 255 end),
})
local retries = real("retries", 1, nil, function(quarters) return quarters / 4 end,
    function(quarters) return quarters <= 127 end)
local held = declare("flag.held", "bool")
local retries_and_held = {
    real("retries", 1, nil, function(byte) return math.floor(byte / 2) / 4 end),
    function(reading)
        note_flag(reading, held, 1, reading.values.retries % 2 == 1)
        return true
    end,
}

local unicast = {
    preference = "unicast",
    {name = "nvsp", variants = {"nvsp-slow-first"}, link = {
        message(1, "request", path(route_ends, real("speed", 4, "m/s", thousandths))),
        route_reply, route_error,
    }},
    {name = "forp", link = {
        message(1, "request", path(route_ends, ms32("link_expiry"))),
        route_reply, route_error,
        message(4, "beacon", {position("position"), vector("velocity", 3, 4, "m/s", thousandths)}),
        message(5, "handoff", route_notice),
    }},
    {name = "minhop", link = {message(1, "request", path(route_ends)), route_reply, route_error}},
    {name = "fsr", link = {plain_link_states}},
    {name = "lanmar", link = {
        plain_link_states,
        message(3, "landmark update", {landmark_counts, zeros(1), landmarks({}, {})}),
    }},
    {name = "dfr", link = {
        message(2, "link states", {
            flags({heights = 1}), switch("flags", {[0] = link_states(2), [1] = link_states(3)}),
        }),
        message(4, "landmark update", {landmark_counts, flags({heights = 1}), switch("flags", {
            [0] = landmarks(position("position", 2), bearing),
            [1] = landmarks(position("position", 3), {climb, bearing}),
        })}),
    }},
    {name = "flat-dsdv", link = {message(1, "flat update", {u8("route_count"), zeros(1), routes})}},
    {name = "dscr", link = {cluster_update}},
    {name = "cgsr", link = {cluster_update}},
    {
        name = "gpsr", hop = {header("data", gpsr_header)},
        link = with_location_service(position("position")),
    },
    {name = "greedy", hop = {greedy_header}, link = with_location_service(greedy_beacon)},
    {name = "qgeo", hop = {greedy_header}, link = with_location_service({
        greedy_beacon,
        list_to_end("Value", {
            node("destination"),
            real("value", 4, nil, function(number) return thousandths(signed(number, 4)) end),
        }),
    })},
    {name = "q-routing", hop = {header("data", {unsigned(4, "us")("stamp"), visits})}, link = {
        message(1, "hello", {}),
        message(2, "estimate", {
            node("destination"), unsigned(4, "us")("stamp"), unsigned(4, "us")("estimate"),
        }),
    }},
    {name = "hopcast-u", link = {
        message(1, "request", {
            node("destination"), node("origin"), u16("id"), retries, u8("hop_count"),
            u8("reach", 1, MAX_HOPS), u8("bound"), u8("echoes"), u8("repeats", 0, 4),
            holds(function(values) return values.hop_count < values.reach end),
            accused(function(reading) return #reading.bytes - reading.at end),
        }),
        message(2, "offer", {
            node("destination"), node_or_none("origin"), u16("id"), retries, address("addressee"),
            u8("distance", 0, MAX_HOPS), node_or_none("next_hop"),
        }),
        message(3, "probe", {flags({spoilt = 1, reports = 2}), u8("number", 1), heard_shares}),
    }, hop = {header("data", {retries_and_held, u8("distance", 1, MAX_HOPS), node("next_hop")})}},
}

local multicast = {
    preference = "multicast",
    {name = "ssmf", variants = {"ssmf-simple", "ssmf-measured"},
        link = registrations, routed = registrations, tunnel = {tunnel}},
    {name = "assm", variants = {"assm-triggered"}, link = {
        message(1, "join", assm_news),
        message(2, "prune", assm_tree),
        message(3, "failure", assm_tree),
        message(5, "new source", assm_news),
        message(6, "loop", assm_tree),
    }, routed = {
        message(4, "probe", assm_tree),
        message(5, "new source", assm_news),
    }, hop = {bare_data, header("data", {zeros(1), node("owner")})}, tunnel = {tunnel}},
    {name = "odmrp", link = {
        message(2, "join reply", odmrp_reply),
        message(3, "unreachable", odmrp_reply),
    }, hop = {bare_data, header("join query", {u8("flags", 0x80, 0x80), u16("sequence")})}},
    {name = "admr", link = {
        message(1, "keep-alive", {tree, admr_information}),
        message(2, "acknowledgment", {tree, node_or_none("previous_hop")}),
        message(3, "receiver join", {tree, admr_search, flags({mobile = 1})}),
        message(4, "solicitation", {node_or_none("source"), group("group"), admr_search}),
        message(5, "repair notification", {tree, admr_search, node_or_none("parent")}),
        message(6, "reconnect", {tree, admr_search}),
        message(7, "reconnect reply", {tree, node("origin"), admr_information}),
        message(8, "solicitation answer", {tree, node("origin"), admr_information}),
    }, hop = {header("data", admr_information)}},
    {name = "nvsp-m", link = {
        message(1, "tree request", tree_path),
        message(6, "establishment", {zeros(1), node("receiver"), tree_path}),
        message(7, "path error", tree),
        check, gone,
    }},
    {name = "bemrp", link = {
        message(1, "join", join_path),
        message(6, "reply", graft),
        message(7, "reserve", graft),
        message(8, "distance", {tree, u8("distance")}),
        check, gone,
    }},
    {name = "maodv", link = {
        message(1, "route request", {
            flags({join = 0x80, merge = 0x40}), u8("ttl"), u8("hop_count", 0, 254), u32("id"),
            group("group"), u32("sequence"), node("origin"), zeros(4),
            maodv_extensions({
                [3] = {u8("length", 8, 8), node("leader"), node("previous_hop")},
                [4] = {u8("length", 2, 2), u16("distance")},
            }),
        }),
        message(2, "route reply", {
            flags({merge = 0x80}), zeros(1), u8("hop_count", 0, 254), group("group"),
            u32("sequence"), node("origin"), ms32("lifetime"),
            maodv_extensions({[5] = {u8("length", 6, 6), u16("distance"), node_or_none("leader")}}),
        }),
        message(3, "route error", {
            zeros(2), u8("destination_count", 1, 1), group("group"), u32("sequence"),
        }),
        message(4, "activation", {
            flags({join = 0x80, prune = 0x40, lead = 0x20, update = 0x10, reboot = 0x08}),
            zeros(1), u8("hop_count", 0, 254),
            switch("flags", {[0x08] = {nobody("group")}}, {group("group")}), node("origin"),
            zeros(4),
        }),
        message(5, "group hello", {
            flags({update = 0x80, off_tree = 0x40}), zeros(1), u8("hop_count", 0, 254),
            node("leader"), group("group"), u32("sequence"),
        }),
        shared_check, shared_gone, message(18, "hello", {}),
    }, hop = {bare_data, header("data towards the tree", {u8("flags", 1, 1)})}},
    {name = "cbt", link = {
        cbt(1, "join request", node), cbt(2, "join ack", node),
        cbt(3, "quit request", node_or_none), cbt(4, "quit ack", node_or_none),
        cbt(5, "probe", node_or_none), cbt(6, "announce", node),
        shared_check, shared_gone,
    }, routed = {
        cbt(7, "register", node), cbt(8, "query", node_or_none), cbt(9, "answer", node),
        cbt(10, "knock", node),
    }, hop = {header("data", {zeros(1), node_or_none("core")})}},
    {name = "hopcast-m", link = {
        message(1, "pulse", {tree, u8("ttl"), stamp}),
        message(2, "keep", {tree, node("keeps")}),
        message(3, "ask", {
            tree, node("origin"), u16("id"), u8("reach", 1), ms32("epoch"), ms16("greatest_age"),
            u16("newest"), u32("missing"),
        }),
    }, hop = {header("data", stamp)}},
}

local gateways = {
    {name = "gateway", link = {
        message(1, "advert", {
            u8("hop_count", 0, 254), u16("sequence"), node("gateway"), u8("network_count", 0, 16),
            list("network_count", "Network", {address("network"), u8("prefix_length", 0, 32)}),
        }),
        message(2, "registration", gateway_choice),
    }, routed = {message(3, "binding", gateway_choice)}, tunnel = {tunnel}},
}

-- What a node sends whatever its protocols are.
local stacks = {
    {name = "stack", link = {header("one-way warning", {node("neighbour")})}, tunnel = {tunnel}},
}

local AOMDV_EXTENSION, COST_EXTENSION, ACCUSED_EXTENSION, AODV_PROBE = 200, 100, 101, 5
local accused_extension = {
    u8("extension", ACCUSED_EXTENSION, ACCUSED_EXTENSION), u8("length"),
    accused(function(reading) return reading.values.length end),
}
local cost_extension = {
    u8("extension", COST_EXTENSION, COST_EXTENSION), u8("length", 4, 4),
    real("path_cost", 4, nil, function(number) return (number - 1) / 256 end),
}
local aomdv_extension = {
    u8("extension", AOMDV_EXTENSION, AOMDV_EXTENSION), u8("length", 8, 8),
    node_or_none("last_hop"), u32("id"),
}

local function alone_or_after_accused(layout)
    return {header("extension", layout), header("extension", {accused_extension, layout})}
end

local aodv_extensions = {
    {name = "aodv-ll", link = {header("extension", accused_extension)}},
    {name = "aomdv", link = alone_or_after_accused(aomdv_extension)},
    {name = "aodv-etx", link = alone_or_after_accused(cost_extension)},
    {name = "aodv-energy", link = alone_or_after_accused(cost_extension)},
}
local aodv_probes = {
    {name = "aodv-etx", link = {message(AODV_PROBE, "probe", {
        u16("sequence"), ms32("interval", 1),
        heard_shares,
    })}},
}

-- A frame with a payload is captured as that payload alone, so its header needs no layout.
local radios = {
    {name = "token", link = {
        token_frame(1, "hello", {
            u8("radio.slot", 0, 63), bitmap64("radio.slots_heard"), bitmap64("radio.codes_used"),
            bitmap64("radio.codes_clashing"), cluster_hello(u32("radio.head")),
        }),
        token_frame(2, "poll", {u32("radio.receiver")}),
        token_frame(3, "return", {u32("radio.receiver")}),
        token_frame(6, "ack", {u32("radio.receiver")}),
    }},
    {name = "fast", link = {fast_frame(2, "rts"), fast_frame(3, "cts"), fast_frame(4, "ack")}},
}

local hop_start = header("hop header", {
    u8("hop.next_protocol"), u8("hop.length", 0, MAX_HEADER), node("hop.sender"),
})

---------------------------------------------------------------------------------------------------
-- Telling the protocol
---------------------------------------------------------------------------------------------------

local function try(layout, bytes)
    local reading = {name = layout.name, bytes = bytes, at = 0, depth = 0, items = {}, values = {}}
    return read(layout, reading) and reading.at == #bytes and reading or nil
end

local function readings_of(family, way, bytes)
    local readings = {}
    for _, protocol in ipairs(family) do
        for _, layout in ipairs(protocol[way] or {}) do
            local reading = try(layout, bytes)
            if reading then
                reading.protocol = protocol.name
                readings[#readings + 1] = reading
            end
        end
    end
    return readings
end

local function add_preference(family)
    local choices = {{1, "auto", 1}}
    family.chosen = {}
    for _, protocol in ipairs(family) do
        local function offer(name)
            choices[#choices + 1] = {#choices + 1, name, #choices + 1}
            family.chosen[#choices] = protocol.name
        end
        offer(protocol.name)
        for _, variant in ipairs(protocol.variants or {}) do
            offer(variant)
        end
    end
    hopcast.prefs[family.preference] = Pref.enum("The " .. family.preference .. " protocol", 1,
        "With auto, it is told from the messages in the capture", choices, false)
end

add_preference(unicast)
add_preference(multicast)

-- How many messages each protocol has fitted. Were one misfit to rule a protocol out, then one
-- damaged message would spoil the rest of the capture.
local scores = {}

function hopcast.init()
    scores = {}
end

local function candidates_of(family)
    local chosen = family.preference and family.chosen[hopcast.prefs[family.preference]]
    if chosen then
        return {chosen}
    end
    local best, names = 0, {}
    for _, protocol in ipairs(family) do
        local score = family.preference and scores[protocol.name] or 0
        if score > best then
            best, names = score, {}
        end
        if score == best then
            names[#names + 1] = protocol.name
        end
    end
    return names
end

local function narrow(readings, family, pinfo)
    if not pinfo.visited then
        for _, reading in ipairs(readings) do
            scores[reading.protocol] = (scores[reading.protocol] or 0) + 1
        end
    end
    local kept = {}
    for _, name in ipairs(candidates_of(family)) do
        for _, reading in ipairs(readings) do
            kept[#kept + 1] = reading.protocol == name and reading or nil
        end
    end
    return kept
end

---------------------------------------------------------------------------------------------------
-- Showing what was read
---------------------------------------------------------------------------------------------------

local protocol_field, message_field = declare("protocol", "string"), declare("message", "string")
local undecided_field, unread_field = declare("undecided", "bytes"), declare("unread", "bytes")

local handles = {}
for _, field in pairs(fields) do
    handles[#handles + 1] = field.handle
end
hopcast.fields = handles

local malformed = ProtoExpert.new("hopcast.malformed", "Malformed message",
    expert.group.MALFORMED, expert.severity.ERROR)
local ambiguous = ProtoExpert.new("hopcast.ambiguous", "Protocols read these bytes differently",
    expert.group.UNDECODED, expert.severity.NOTE)
local truncated = ProtoExpert.new("hopcast.truncated", "Truncated message",
    expert.group.UNDECODED, expert.severity.WARN)
hopcast.experts = {malformed, ambiguous, truncated}

local IN_SUMMARY = {}
for name in ([[source destination group origin addressee owner core leader receiver gateway node
    sequence id number hop_count distance mode scope role keeps last_hop position.x position.y
    relay_count route_count member_count landmark_count source_count radio.sender radio.receiver
    ]]):gmatch("%S+") do
    IN_SUMMARY[name] = true
end

-- What `describe` says of each reading, once if they say the same.
local function join(readings, separator, describe)
    local texts, seen = {}, {}
    for _, reading in ipairs(readings) do
        local text = describe(reading)
        texts[#texts + 1] = not seen[text] and text or nil
        seen[text] = true
    end
    return table.concat(texts, separator)
end

local function protocol_of(reading)
    return reading.protocol
end

-- Lua 5.2 and 5.4 differ in how tostring writes a whole number.
local function text_of(value)
    return type(value) == "number" and string.format("%.10g", value) or tostring(value)
end

local function have_one_shape(readings)
    local first = readings[1]
    for _, other in ipairs(readings) do
        if other.name ~= first.name or #other.items ~= #first.items then
            return false
        end
        for i, item in ipairs(other.items) do
            local same = first.items[i]
            if item.at ~= same.at or item.size ~= same.size or item.title ~= same.title then
                return false
            end
        end
    end
    return true
end

local function agree_on(readings, index)
    for _, reading in ipairs(readings) do
        if reading.items[index].field ~= readings[1].items[index].field then
            return false
        end
    end
    return true
end

local function add_undecided(parent, range, text)
    parent:add(undecided_field.handle, range):set_text("Undecided: " .. text)
        :add_proto_expert_info(ambiguous)
end

local function add_rival_values(parent, range, readings, index)
    add_undecided(parent, range, join(readings, " or ", function(reading)
        local item = reading.items[index]
        local unit = item.field.unit and " " .. item.field.unit or ""
        return string.format("%s %s%s (%s)", item.field.label:lower(), text_of(item.value), unit,
            reading.protocol)
    end))
end

local function add_value(parent, range, item)
    if item.field.kind == "ipv4" or item.field.kind == "bytes" then
        parent:add(item.field.handle, range)
    else
        parent:add(item.field.handle, range, item.value)
    end
end

-- The readings have one shape. It returns the words for the Info column.
local function add_items(root, tvb, start, readings)
    local parents, words = {[0] = root}, {readings[1].name}
    for i, item in ipairs(readings[1].items) do
        local parent, range = parents[item.depth], tvb(start + item.at, item.size)
        if item.title then
            local first = readings[1].items[i + 1].value
            parents[item.depth + 1] = parent:add(range, item.title .. " " .. text_of(first))
        elseif not agree_on(readings, i) then
            add_rival_values(parent, range, readings, i)
        else
            add_value(parent, range, item)
            if item.depth == 0 and item.value == true then
                words[#words + 1] = "+" .. item.field.name:match("[^.]*$")
            elseif item.depth == 0 and IN_SUMMARY[item.field.name] then
                words[#words + 1] = item.field.name:match("[^.]*$") .. "=" .. text_of(item.value)
            end
        end
    end
    return table.concat(words, " ")
end

local function refuse(root, tvb, start, size, problem, reason)
    if size > 0 then
        root:add(unread_field.handle, tvb(start, size))
    end
    root:add_proto_expert_info(problem, reason or "The capture has only a part of it")
    return "HOPCAST", problem == malformed and "malformed" or "truncated"
end

local function misfit(family, readings)
    local reason = "It is no message of " .. table.concat(candidates_of(family), " or ")
    return #readings > 0 and reason .. ", but would fit " .. join(readings, " or ", protocol_of)
        or reason
end

-- It returns the texts for the Protocol and Info columns.
local function show(root, tvb, start, size, pinfo, family, way)
    local all = readings_of(family, way, size > 0 and tvb:raw(start, size) or "")
    local readings = narrow(all, family, pinfo)
    if #readings == 0 then
        return refuse(root, tvb, start, size, malformed, misfit(family, all))
    end
    for _, reading in ipairs(readings) do
        root:add(protocol_field.handle, reading.protocol):set_generated()
    end
    local names = join(readings, "|", protocol_of):upper()
    local summary
    if have_one_shape(readings) then
        root:add(message_field.handle, readings[1].name):set_generated()
        summary = add_items(root, tvb, start, readings)
    else
        summary = join(readings, " or ", function(reading)
            return reading.name .. " (" .. reading.protocol .. ")"
        end)
        add_undecided(root, tvb(start, size), summary)
    end
    root:append_text(", " .. names .. " " .. summary)
    return names, summary
end

---------------------------------------------------------------------------------------------------
-- Where Wireshark hands over
---------------------------------------------------------------------------------------------------

local HOP_PROTOCOL, RADIO_ETHER_TYPE, IP_ETHER_TYPE = 253, 0x88b5, 0x0800
local AODV_PORT = 654
local HOP_START_SIZE, IP_HEADER_SIZE, UDP_HEADER_SIZE = 6, 20, 8
local PORTS = {
    [49100] = {unicast, "link"},
    [49101] = {multicast, "link"},
    [49102] = {multicast, "routed"},
    [49103] = {multicast, "tunnel"},
    [49104] = {gateways, "link"},
    [49105] = {gateways, "tunnel"},
    [49106] = {gateways, "routed"},
    [49107] = {stacks, "link"},
    [49108] = {stacks, "tunnel"},
}

local udp_ports, ip_protocols = DissectorTable.get("udp.port"), DissectorTable.get("ip.proto")
local ether_types = DissectorTable.get("ethertype")
local ip_header, ip_length = Field.new("ip.hdr_len"), Field.new("ip.len")
local ip_protocol, ip_destination = Field.new("ip.proto"), Field.new("ip.dst")
local ip_offset, ip_more = Field.new("ip.frag_offset"), Field.new("ip.flags.mf")
local udp_payload, aodv_extension = Field.new("udp.payload"), Field.new("aodv.ext_type")
local udp_length, udp_destination = Field.new("udp.length"), Field.new("udp.dstport")

local function set_columns(pinfo, names, summary)
    pinfo.cols.protocol:set(names)
    pinfo.cols.info:set(summary)
end

-- By the capture, by IP's fragmenting, or by an ICMP error, which quotes the start of a datagram.
local function is_cut(tvb, pinfo)
    return tvb:len() < tvb:reported_len() or pinfo.fragmented or pinfo.in_error_pkt
end

-- A cut payload would look malformed to the next dissector. Without pcall, what that one finds
-- wrong would be shown as an error of this script.
local function hand_on(dissectors, key, tvb, start, pinfo, top)
    if start < tvb:len() and not is_cut(tvb, pinfo) then
        pcall(dissectors.try, dissectors, key, tvb(start):tvb(), pinfo, top)
    end
end

-- The fence keeps this text when the dissector of the payload writes its own.
local function begin_columns(pinfo, names, summary)
    set_columns(pinfo, names, "[" .. names .. " " .. summary .. "] ")
    pinfo.cols.info:fence()
end

local function dissect_message(tvb, pinfo, top, family, way)
    local root = top:add(hopcast, tvb(0, tvb:len()))
    if is_cut(tvb, pinfo) then
        set_columns(pinfo, refuse(root, tvb, 0, tvb:len(), truncated))
    else
        set_columns(pinfo, show(root, tvb, 0, tvb:len(), pinfo, family, way))
    end
end

local function is_ip_datagram(tvb)
    return tvb:len() >= IP_HEADER_SIZE and tvb(0, 1):bitfield(0, 4) == 4
        and tvb(2, 2):uint() == tvb:len()
end

local function dissect_tunnel(tvb, pinfo, top, family)
    local root = top:add(hopcast, tvb(0, 0))
    if is_cut(tvb, pinfo) then
        set_columns(pinfo, refuse(root, tvb, 0, tvb:len(), truncated))
    elseif not is_ip_datagram(tvb) then
        set_columns(pinfo, refuse(root, tvb, 0, tvb:len(), malformed, "It is no IP datagram"))
    else
        begin_columns(pinfo, show(root, tvb, 0, 0, pinfo, family, "tunnel"))
        hand_on(ether_types, IP_ETHER_TYPE, tvb, 0, pinfo, top)
    end
end

-- The size of the hop header, if the capture has all of it.
local function hop_header_size(tvb)
    local size = tvb:len() >= HOP_START_SIZE and HOP_START_SIZE + tvb(1, 1):uint()
    return size and size <= tvb:len() and size or nil
end

local function show_hop_header(tvb, pinfo, top, destination, may_be_cut)
    local size = hop_header_size(tvb)
    local root = top:add(hopcast, tvb(0, size or tvb:len()))
    local start = size and try(hop_start, tvb:raw(0, HOP_START_SIZE))
    if not size and may_be_cut then
        return refuse(root, tvb, 0, tvb:len(), truncated)
    elseif not start then
        return refuse(root, tvb, 0, size or tvb:len(), malformed, "It is no hop header")
    end
    add_items(root, tvb, 0, {start})
    local family = is_group(destination.range:uint()) and multicast or unicast
    return show(root, tvb, HOP_START_SIZE, size - HOP_START_SIZE, pinfo, family, "hop")
end

local function innermost(field)
    local all = {field()}
    return all[#all]
end

local function dissect_hop_header(tvb, pinfo, top)
    if innermost(ip_offset).value == 0 and not innermost(ip_more).value then
        local destination = innermost(ip_destination)
        begin_columns(pinfo, show_hop_header(tvb, pinfo, top, destination, is_cut(tvb, pinfo)))
    end
    local size = hop_header_size(tvb)
    if size then
        hand_on(ip_protocols, tvb(0, 1):uint(), tvb, size, pinfo, top)
    end
end

function hopcast.dissector(tvb, pinfo, top)
    local key = pinfo.match_uint
    local port = PORTS[key]
    if key == HOP_PROTOCOL then
        dissect_hop_header(tvb, pinfo, top)
    elseif key == RADIO_ETHER_TYPE then
        dissect_message(tvb, pinfo, top, radios, "link")
    elseif not port then
        return 0
    elseif port[2] == "tunnel" then
        dissect_tunnel(tvb, pinfo, top, port[1])
    else
        dissect_message(tvb, pinfo, top, port[1], port[2])
    end
    return tvb:len()
end

-- Each fragment has a hop header of its own, but IP hands over no fragment but the first, or only
-- what it has put together.
local function dissect_fragment(pinfo, top)
    local protocol, first = ip_protocol(), ip_header()
    if not protocol or protocol.value ~= HOP_PROTOCOL or not ip_destination()
        or (ip_offset().value == 0 and not ip_more().value) then
        return
    end
    local frame, start = first.source, first.offset + first.value
    local whole = ip_length().value - first.value
    local size = math.min(whole, frame:len() - start)
    if size > 0 then
        local payload = frame(start, size):tvb()
        local names, summary = show_hop_header(payload, pinfo, top, ip_destination(), size < whole)
        pinfo.cols.info:prepend("[" .. names .. " " .. summary .. "] ")
    end
end

local function is_cut_short(payload)
    return payload.len < innermost(udp_length).value - UDP_HEADER_SIZE
end

local function dissect_aodv_extension(pinfo, top)
    local extension, payload = aodv_extension(), innermost(udp_payload)
    local kind = extension and extension.value
    local is_ours = kind == AOMDV_EXTENSION or kind == COST_EXTENSION or kind == ACCUSED_EXTENSION
    if not is_ours or not payload then
        return
    end
    local tvb = extension.source(extension.offset, payload.offset + payload.len - extension.offset)
        :tvb()
    local root = top:add(hopcast, tvb())
    if is_cut_short(payload) then
        refuse(root, tvb, 0, tvb:len(), truncated)
    else
        local names, summary = show(root, tvb, 0, tvb:len(), pinfo, aodv_extensions, "link")
        pinfo.cols.protocol:set(names)
        pinfo.cols.info:append(" [" .. summary .. "]")
    end
end

local function dissect_aodv_probe(pinfo, top)
    local port, payload = innermost(udp_destination), innermost(udp_payload)
    if not port or port.value ~= AODV_PORT or not payload or payload.len == 0 then
        return
    end
    local tvb = payload.source(payload.offset, payload.len):tvb()
    if tvb(0, 1):uint() ~= AODV_PROBE then
        return
    elseif is_cut_short(payload) then
        set_columns(pinfo, refuse(top:add(hopcast, tvb()), tvb, 0, tvb:len(), truncated))
    else
        dissect_message(tvb, pinfo, top, aodv_probes, "link")
    end
end

-- IP and AODV have no table through which they would hand these over. Calling AODV's dissector
-- from here is no way out: on cut packets, Wireshark 4.0 then leaves Lua broken for good.
local leftovers = Proto("hopcast_leftovers", "hopcast in IP fragments and beside AODV")

function leftovers.dissector(_, pinfo, top)
    dissect_fragment(pinfo, top)
    dissect_aodv_extension(pinfo, top)
    dissect_aodv_probe(pinfo, top)
end

for port in pairs(PORTS) do
    udp_ports:add(port, hopcast)
end
ip_protocols:add(HOP_PROTOCOL, hopcast)
ether_types:add(RADIO_ETHER_TYPE, hopcast)
register_postdissector(leftovers)
