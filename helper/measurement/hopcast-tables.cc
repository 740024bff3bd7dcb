// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-tables.h"

#include "ns3/hopcast-battery.h"
#include "ns3/hopcast-text.h"

namespace ns3::hopcast
{

namespace
{

constexpr uint32_t NOBODY = PacketRecord::NOBODY;

CsvWriter::Columns
GetPacketColumns()
{
    return {"packet",
            "time",
            "source",
            "destination",
            "group",
            "bytes",
            "reachable",
            "delivered",
            "fate",
            "cause",
            "delay",
            "hops",
            "shortestHops",
            "lostAt",
            "path"};
}

CsvWriter::Columns
GetNodeColumns()
{
    auto columns =
        AirSums::After({"node", "name", "originated", "forwarded", "dropped", "received"});
    columns.insert(columns.end(), {"battery", "energyLeft", "death"});
    return columns;
}

void
WriteBattery(CsvWriter& table, const Ptr<Battery>& battery)
{
    if (!battery)
    {
        table.Number(std::nullopt).Number(std::nullopt).Number(std::nullopt);
        return;
    }
    std::optional<Time> death = battery->GetDeath();
    table.Number(battery->GetCapacity())
        .Number(battery->GetEnergyLeft())
        .Number(death ? std::optional(death->GetSeconds()) : std::nullopt);
}

std::set<std::string>
FindUnknownColumns(const Results& results, bool knowsPaths)
{
    std::set<std::string> unknown;
    if (!results.knowsLinks)
    {
        unknown.insert({"reachable", "shortestHops", "cause"});
    }
    if (!results.knowsOffers)
    {
        unknown.insert({"sent", "expected", "reachable", "deliveryRatio", "originated", "dropped"});
    }
    if (!results.knowsArrivals)
    {
        unknown.insert({"delivered", "fate", "cause", "lostAt", "path", "dropped", "received"});
        unknown.insert({"deliveryRatio", "deliveredBytes", "throughput", "meanDelay", "meanHops"});
    }
    if (!knowsPaths)
    {
        unknown.insert({"hops", "meanHops", "path", "lostAt", "dropped"});
    }
    return unknown;
}

std::string
ToText(const std::optional<Ipv4Address>& group)
{
    return group ? Compose(*group) : "";
}

} // namespace

Tables::Tables(const std::string& folder,
               const Window& window,
               const NodeDirectory& nodes,
               Time step,
               std::vector<std::string> names)
    : m_window(window),
      m_nodes(nodes),
      m_names(std::move(names)),
      m_folder(folder),
      m_packetTable(m_folder.Add("packets.csv", GetPacketColumns())),
      m_flowTable(
          m_folder.Add("flows.csv",
                       DeliverySums::After({"source", "destination", "group", "transport"}))),
      m_nodeTable(m_folder.Add("nodes.csv", GetNodeColumns())),
      m_series(m_folder, window, step),
      m_features(m_folder, window, nodes, step),
      m_nodeSums(nodes.GetRadioNodes().GetN())
{
}

DeliverySums&
Tables::GetFlow(uint32_t source, uint32_t receiver, std::optional<Ipv4Address> group)
{
    return m_flows[{source, group ? NOBODY : receiver, group, false}];
}

Tables::NodeSums&
Tables::GetNode(uint32_t index)
{
    m_nodeSums.resize(std::max(m_nodeSums.size(), size_t{index} + 1));
    return m_nodeSums[index];
}

std::optional<uint64_t>
Tables::GetId(uint32_t index) const
{
    return index == NOBODY ? std::nullopt : std::optional(m_nodes.GetNode(index)->GetId());
}

std::string
Tables::Describe(const std::vector<uint32_t>& path) const
{
    std::string text;
    for (uint32_t node : path)
    {
        std::optional<uint64_t> id = GetId(node);
        text.append(text.empty() ? "" : " ").append(id ? std::to_string(*id) : "?");
    }
    return text;
}

void
Tables::Add(uint64_t uid, const PacketRecord& record)
{
    uint32_t source = record.GetSource();
    GetFlow(source, record.group ? NOBODY : record.GetFlow().second, record.group).Add(record);
    m_series.Add(record);
    GetNode(source).originated++;
    for (const PacketRecord::Step& step : record.steps)
    {
        NodeSums& node = GetNode(step.node);
        node.forwarded += step.node != source && node.lastForwarded != uid ? 1 : 0;
        node.lastForwarded = uid;
    }
    std::string group = ToText(record.group);
    for (const PacketRecord::Receiver& receiver : record.receivers)
    {
        AddDelivery(uid, record, receiver, group);
    }
    if (record.receivers.empty())
    {
        AddDelivery(uid, record, {NOBODY}, group);
    }
}

void
Tables::AddDelivery(uint64_t uid,
                    const PacketRecord& record,
                    const PacketRecord::Receiver& receiver,
                    const std::string& group)
{
    bool isServed = receiver.isServed;
    bool isLost = !isServed && !record.receivers.empty();
    uint32_t lostAt = isLost ? record.FindLoser(receiver).value_or(NOBODY) : NOBODY;
    if (lostAt != NOBODY)
    {
        GetNode(lostAt).dropped++;
    }
    if (isServed && receiver.node != NOBODY)
    {
        GetNode(receiver.node).received++;
    }
    const char* fate = isServed ? "delivered" : "noReceiver";
    Time delay = receiver.arrival - record.sent;
    m_packetTable.Count(uid)
        .Number(ToSeconds(record.sent))
        .Count(GetId(record.GetSource()))
        .Count(GetId(receiver.node))
        .Word(group)
        .Count(record.bytes)
        .Count(receiver.shortestHops ? 1 : 0)
        .Count(isServed ? 1 : 0)
        .Word(isLost ? record.FindReason(receiver) : fate)
        .Word(isLost && receiver.shortestHops ? record.FindCause(receiver) : "")
        .Number(isServed ? std::optional(ToSeconds(delay)) : std::nullopt)
        .Count(record.CountHops(receiver))
        .Count(receiver.shortestHops)
        .Count(GetId(lostAt))
        .Word(isServed || lostAt != NOBODY ? Describe(record.FindWay(receiver)) : "")
        .EndRow();
}

void
Tables::NoteArrival(uint32_t source,
                    uint32_t receiver,
                    std::optional<Ipv4Address> group,
                    uint32_t bytes)
{
    if (m_window.IsOpen())
    {
        GetFlow(source, receiver, group).bytesInWindow += bytes;
        m_series.GetPresent().arrivedBytes += bytes;
    }
}

void
Tables::NoteStreamSent(uint32_t source, std::optional<uint32_t> receiver)
{
    if (m_window.IsOpen())
    {
        m_flows[{source, receiver.value_or(NOBODY), std::nullopt, true}];
    }
}

void
Tables::NoteStreamDelivery(std::optional<uint32_t> source,
                           uint32_t receiver,
                           uint32_t bytes,
                           std::optional<Time> delay)
{
    FlowKey key{source.value_or(NOBODY), receiver, std::nullopt, true};
    if (m_window.IsOpen())
    {
        m_flows[key].deliveredBytes += bytes;
        m_flows[key].bytesInWindow += bytes;
        m_series.GetPresent().arrivedBytes += bytes;
        m_series.GetPresent().streamBytes += bytes;
    }
    if (delay)
    {
        m_flows[key].AddSegment(*delay);
        m_series.AddSegment(*delay);
    }
}

void
Tables::NoteData(uint32_t node, bool isOfStream)
{
    GetNode(node).air.dataTransmissions++;
    if (isOfStream)
    {
        m_series.GetPresent().air.dataTransmissions++;
    }
}

void
Tables::NoteMessage(uint32_t node, bool isArp, uint32_t bytes)
{
    if (m_window.IsOpen())
    {
        GetNode(node).air.AddMessage(isArp, bytes);
        m_series.GetPresent().air.AddMessage(isArp, bytes);
    }
}

void
Tables::WriteFlows()
{
    for (const auto& [key, sums] : m_flows)
    {
        const auto& [source, destination, group, isTcp] = key;
        m_flowTable.Count(GetId(source))
            .Count(GetId(destination))
            .Word(ToText(group))
            .Word(isTcp ? "tcp" : "udp");
        sums.WriteTo(m_flowTable, m_window.GetSeconds());
        m_flowTable.EndRow();
    }
}

void
Tables::WriteNodes()
{
    for (uint32_t index = 0; index < m_nodeSums.size(); index++)
    {
        const NodeSums& node = m_nodeSums[index];
        m_nodeTable.Count(GetId(index))
            .Text(index < m_names.size() ? m_names[index] : "")
            .Count(node.originated)
            .Count(node.forwarded)
            .Count(node.dropped)
            .Count(node.received);
        node.air.WriteTo(m_nodeTable, index < m_nodes.GetMeasuredCount());
        WriteBattery(m_nodeTable, m_nodes.GetNode(index)->GetObject<Battery>());
        m_nodeTable.EndRow();
    }
}

void
Tables::Complete(const Results& results, bool knowsPaths)
{
    WriteFlows();
    WriteNodes();
    m_series.Write();
    m_features.Complete();
    m_folder.Complete(FindUnknownColumns(results, knowsPaths),
                      Json::Object()
                          .Add("format", FORMAT)
                          .Add("definitions", Results::DEFINITIONS)
                          .Add("warnings", Json::Array(results.warnings)));
}

} // namespace ns3::hopcast
