// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-radio-channel.h"

#include "hopcast-link-table.h"
#include "hopcast-loss-chain.h"

#include "ns3/boolean.h"
#include "ns3/double.h"
#include "ns3/node.h"
#include "ns3/object-factory.h"

#include <cmath>

namespace ns3::hopcast
{

NS_OBJECT_ENSURE_REGISTERED(RadioChannel);

namespace
{

/** In sensing ranges. Beyond it, fading lifts one frame in 4000 to where it could be sensed. */
constexpr double FADING_REACH = 1.7;
/** In ranges. Power rises no further within this distance. */
constexpr double NEAREST = 0.01;
constexpr double EXPONENT = 4;
/** ns-3's WiFi sends with this power by default, and within a sharp range it loses nothing. */
constexpr double FLAT_DBM = 16.0206;

} // namespace

TypeId
RadioChannel::GetTypeId()
{
    constexpr uint32_t FIXED = TypeId::ATTR_GET | TypeId::ATTR_CONSTRUCT;
    static TypeId type =
        TypeId("ns3::hopcast::RadioChannel")
            .SetParent<Channel>()
            .SetGroupName("Hopcast")
            .AddConstructor<RadioChannel>()
            .AddAttribute("Range",
                          "How far a frame can be received (m)",
                          FIXED,
                          DoubleValue(250),
                          MakeDoubleAccessor(&RadioChannel::m_range),
                          MakeDoubleChecker<double>(1e-9))
            .AddAttribute("SenseRange",
                          "How far it is sensed and disturbs, if that is farther (m)",
                          FIXED,
                          DoubleValue(0),
                          MakeDoubleAccessor(&RadioChannel::m_senseRange),
                          MakeDoubleChecker<double>(0))
            .AddAttribute("RayleighFading",
                          "The power of each arrival is drawn anew",
                          FIXED,
                          BooleanValue(false),
                          MakeBooleanAccessor(&RadioChannel::m_fades),
                          MakeBooleanChecker());
    return type;
}

RadioChannel::RadioChannel()
    : m_random(CreateObject<UniformRandomVariable>()),
      m_agenda(std::make_unique<Agenda>())
{
}

RadioChannel::~RadioChannel() = default;

uint32_t
RadioChannel::Add(Ptr<NetDevice> device)
{
    NS_ABORT_MSG_IF(!m_devices.empty() &&
                        m_devices[0]->GetInstanceTypeId() != device->GetInstanceTypeId(),
                    "The radios on one channel must be of one kind.");
    m_devices.push_back(device);
    m_proximity.reset();
    return m_devices.size() - 1;
}

int64_t
RadioChannel::AssignStreams(int64_t stream)
{
    m_random->SetStream(stream);
    return 1 + (m_budget ? m_budget->loss->AssignStreams(stream + 1) : 0);
}

void
RadioChannel::SetBudget(const LinkBudget& budget)
{
    m_budget = budget;
    m_table = PeekPointer(DynamicCast<TableLossModel>(budget.loss));
    m_chain = std::make_unique<LossChain>();
    for (Ptr<PropagationLossModel> model = budget.loss; model && !m_table; model = model->GetNext())
    {
        m_chain->Add(model);
    }
}

Ptr<PropagationLossModel>
RadioChannel::DescribeLoss() const
{
    if (m_budget)
    {
        return m_budget->loss;
    }
    if (!m_fades)
    {
        return CreateObjectWithAttributes<RangePropagationLossModel>("MaxRange",
                                                                     DoubleValue(m_range));
    }
    auto mean = CreateObject<LogDistancePropagationLossModel>();
    mean->SetPathLossExponent(EXPONENT);
    mean->SetReference(NEAREST * m_range, 10 * EXPONENT * std::log10(NEAREST));
    return mean;
}

bool
RadioChannel::AddsRayleighFading() const
{
    return m_fades && !m_budget;
}

double
RadioChannel::GetSendingDbm() const
{
    return m_budget ? m_budget->sendingDbm : 0;
}

double
RadioChannel::GetReceivedDbm() const
{
    return m_budget ? m_budget->receivedDbm : 0;
}

double
RadioChannel::ToPower(double dbm) const
{
    return std::exp((dbm - m_budget->receivedDbm) * M_LN10 / 10);
}

double
RadioChannel::GetSensedPower() const
{
    return m_budget ? ToPower(m_budget->sensedDbm) : 0;
}

double
RadioChannel::GetNoise() const
{
    return m_budget ? ToPower(m_budget->noiseDbm) : 0;
}

bool
RadioChannel::IsFlat() const
{
    return !m_fades && m_senseRange == m_range;
}

// Not before the first frame, so that a script may give the nodes their movement after their
// radios.
void
RadioChannel::FindRadios()
{
    m_senseRange = std::max(m_senseRange, m_range);
    double leastDbm = m_budget ? m_budget->receivedDbm : IsFlat() ? FLAT_DBM : EDGE_DBM;
    m_milliwatts = std::pow(10, leastDbm / 10);
    m_proximity = std::make_unique<Proximity>(
        m_budget ? m_budget->reach : m_senseRange * (m_fades ? FADING_REACH : 1));
    m_nodeIds.clear();
    for (const auto& device : m_devices)
    {
        m_places[device->GetNode()->GetId()] = m_nodeIds.size();
        m_nodeIds.push_back(device->GetNode()->GetId());
        auto mobility = device->GetNode()->GetObject<MobilityModel>();
        NS_ABORT_MSG_UNLESS(mobility,
                            "Node " << device->GetNode()->GetId() << " has no mobility model.");
        m_proximity->Add(mobility);
    }
}

void
RadioChannel::AddArrival(uint32_t place, double dbm)
{
    if (dbm >= m_budget->faintestDbm)
    {
        m_arrivals.push_back({PeekPointer(m_devices[place]), ToPower(dbm)});
    }
}

void
RadioChannel::SpreadByBudget(uint32_t place)
{
    auto getEnd = [this](uint32_t station) {
        return m_budget->remembersLinks
                   ? LinkEnd::Of(m_devices[station]->GetNode()->GetObject<MobilityModel>())
                   : LinkEnd{m_nodeIds[station], m_proximity->GetPlaceAtLastLook(station), nullptr};
    };
    const std::vector<Proximity::Neighbour>& near = m_proximity->GetNear(place);
    LinkEnd sender = getEnd(place);
    for (const auto& [other, squaredDistance] : near)
    {
        AddArrival(
            other,
            m_chain->Apply(m_budget->sendingDbm, sender, getEnd(other), m_budget->faintestDbm));
    }
}

void
RadioChannel::SpreadByTable(uint32_t place)
{
    LinkEnd sender{m_nodeIds[place], {}, nullptr};
    for (uint32_t node : m_table->GetReceivers(sender.node))
    {
        AddArrival(m_places.at(node), m_table->Apply(0, sender, {node, {}, nullptr}, 0));
    }
}

const std::vector<RadioChannel::Arrival>&
RadioChannel::Spread(uint32_t place)
{
    if (!m_proximity)
    {
        FindRadios();
    }
    if (m_budget)
    {
        m_arrivals.clear();
        m_table ? SpreadByTable(place) : SpreadByBudget(place);
        return m_arrivals;
    }
    bool isFlat = IsFlat();
    auto getPower = [this](double squaredDistance) {
        double root = 1 / std::max(squaredDistance / (m_range * m_range), NEAREST * NEAREST);
        return root * root;
    };
    double faintest = getPower(m_senseRange * m_senseRange);
    const std::vector<Proximity::Neighbour>& near = m_proximity->GetNear(place);
    m_arrivals.resize(near.size());
    size_t count = 0;
    for (const auto& [other, squaredDistance] : near)
    {
        double power = isFlat ? 1 : getPower(squaredDistance);
        power *= m_fades ? -std::log(1 - m_random->GetValue(0, 1)) : 1;
        m_arrivals[count].radio = PeekPointer(m_devices[other]);
        m_arrivals[count].power = power;
        count += power >= faintest ? 1 : 0;
    }
    m_arrivals.resize(count);
    return m_arrivals;
}

Agenda&
RadioChannel::GetAgenda()
{
    return *m_agenda;
}

std::size_t
RadioChannel::GetNDevices() const
{
    return m_devices.size();
}

Ptr<NetDevice>
RadioChannel::GetDevice(std::size_t place) const
{
    return m_devices.at(place);
}

void
RadioChannel::DoDispose()
{
    m_agenda = std::make_unique<Agenda>();
    m_proximity.reset();
    m_devices.clear();
    Channel::DoDispose();
}

} // namespace ns3::hopcast
