-- SPDX-License-Identifier: BSD-3-Clause
-- Wireshark's dissector for hopbridge, from `hopbridge wireshark`. It decodes the first six bytes of each
-- frame. For the rest it runs the command that wrote this file, which has the protocols' own parsers.

local program = "@PROGRAM@"
local proto = Proto("hopbridge", "hopbridge")
proto.prefs.protocol = Pref.string("Protocol", "vrr", "With its options, for a capture that does not name it")

local function quoted(text)
    return "'" .. text:gsub("'", "'\\''") .. "'"
end

-- Lua's pipes go one way, so the answers come back through a named pipe.
local function start()
    local folder = assert(io.popen("mktemp -d")):read("*l")
    local pipe = quoted(folder .. "/answers")
    os.execute("mkfifo " .. pipe)
    local questions = assert(io.popen("exec " .. quoted(program) .. " dissect >" .. pipe, "w"))
    local answers = assert(io.open(folder .. "/answers"))
    os.remove(folder .. "/answers")
    os.remove(folder)
    return questions, answers
end

local questions, answers = start()

local function next_line()
    return answers:read("*l") or error(program .. " does not answer: write this file again with `hopbridge wireshark`")
end

local function each_pair()
    return function()
        return next_line():match("^([^\t]+)\t(.*)$")
    end
end

local own = {
    broadcast = ProtoField.bool("hopbridge.broadcast", "broadcast", 16, nil, 0x8000),
    has_payload = ProtoField.bool("hopbridge.has_payload", "has a payload", 16, nil, 0x4000),
    is_part = ProtoField.bool("hopbridge.is_part", "the payload is a part of a packet", 16, nil, 0x2000),
    length = ProtoField.uint16("hopbridge.length", "length of the header", base.DEC, nil, 0x1fff),
    sender = ProtoField.ipv4("hopbridge.sender", "sender"),
    message = ProtoField.string("hopbridge.message", "message"),
}
local makers = { number = ProtoField.double, boolean = ProtoField.bool, text = ProtoField.string }
local fields, types, all = {}, {}, {}
for _, field in pairs(own) do
    all[#all + 1] = field
end
for name, kind in each_pair() do
    fields[name], types[name] = makers[kind]("hopbridge." .. name, (name:gsub("^[^.]*%.", ""))), kind
    all[#all + 1] = fields[name]
end
proto.fields = all

local description = Field.new("frame.interface_description")
local on_802154 = Field.new("wpan.frame_type")
local on_80211 = Field.new("wlan.fc")
local ip, data = Dissector.get("ip"), Dissector.get("data")

local function protocol_and_link()
    local described = description()
    local protocol, link = tostring(described and described.value):match("^hopbridge (%S+) (%S+)$")
    if protocol then
        return protocol, link
    end
    link = on_802154() and "fragments" or on_80211() and "acknowledged" or "unacknowledged"
    return (proto.prefs.protocol:gsub("%s", "")), link
end

local function typed(name, text)
    if types[name] == "number" then
        return tonumber(text) or 0
    elseif types[name] == "boolean" then
        return 1
    end
    return text
end

function proto.dissector(frame, info, root)
    if frame:len() < 6 or frame:len() < 6 + frame(0, 2):bitfield(3, 13) then
        return 0
    end
    local length = frame(0, 2):bitfield(3, 13)
    local protocol, link = protocol_and_link()
    local header = length > 0 and frame(6, length) or frame(0, 6)
    questions:write(protocol, "\t", link, "\t", length > 0 and header:bytes():tohex() or "", "\n")
    questions:flush()

    local message = next_line()
    local tree = root:add(proto, frame(0, 6 + length), protocol .. ": " .. message)
    for _, name in ipairs({ "broadcast", "has_payload", "is_part", "length" }) do
        tree:add(own[name], frame(0, 2))
    end
    tree:add(own.sender, frame(2, 4))
    tree:add(own.message, header, message)
    for name, value in each_pair() do
        if fields[name] then
            tree:add(fields[name], header, typed(name, value))
        end
    end

    if frame(0, 2):bitfield(1, 1) == 1 and frame:len() > 6 + length then
        local inner = frame(0, 2):bitfield(2, 1) == 1 and data or ip
        inner:call(frame(6 + length):tvb(), info, root)
    end
    info.cols.protocol = protocol:match("^[^:]*"):upper()
    info.cols.info = message
    return frame:len()
end

DissectorTable.get("ethertype"):add(0x88b5, proto)

-- 802.15.4 has no EtherType. A frame is ours if the capture says so, or after "Decode As".
DissectorTable.get("wpan.panid"):add_for_decode_as(proto)
proto:register_heuristic("wpan", function(frame, info, root)
    local described = description()
    return described ~= nil and described.value:match("^hopbridge ") ~= nil and proto.dissector(frame, info, root) > 0
end)
