// SPDX-License-Identifier: GPL-2.0-only
#ifndef HOPCAST_RADIO_CHANNEL_H
#define HOPCAST_RADIO_CHANNEL_H

#include "ns3/channel.h"
#include "ns3/hopcast-agenda.h"
#include "ns3/hopcast-proximity.h"
#include "ns3/net-device.h"
#include "ns3/propagation-loss-model.h"
#include "ns3/random-variable-stream.h"

#include <memory>
#include <optional>

namespace ns3::hopcast
{

class LossChain;
class TableLossModel;

/** Where no loss model is named, a frame arrives with this power at the edge of the range. */
constexpr double EDGE_DBM = -60;

/** A loss model, and the powers that go with it. */
struct LinkBudget
{
    Ptr<PropagationLossModel> loss;
    double sendingDbm{0};
    double receivedDbm{0}; //!< the least that can be received
    double sensedDbm{0};   //!< the least that keeps a radio from sending
    double faintestDbm{0}; //!< the least that disturbs
    double noiseDbm{0};
    double reach{0};            //!< how far that can be, in m
    bool remembersLinks{false}; //!< by their mobility models, which are slow to ask
};

/**
 * The air between hopcast's own radios, all of one kind. It has no delay.
 *
 * By default a frame has one power wherever it is in range. With a sensing range or with fading,
 * power falls with the fourth power of the distance, as it does for RadioHelper's WiFi. A
 * LinkBudget takes the place of both.
 */
class RadioChannel : public Channel
{
  public:
    /** A frame at a radio that it can at least disturb. A power of 1 is the least for reception. */
    struct Arrival
    {
        NetDevice* radio;
        double power;
    };

    static TypeId GetTypeId();

    RadioChannel();
    ~RadioChannel() override;

    /** @return the device's place on the channel */
    uint32_t Add(Ptr<NetDevice> device);
    /** @return the number of streams taken */
    int64_t AssignStreams(int64_t stream);

    /** Before the first frame, and before AssignStreams. */
    void SetBudget(const LinkBudget& budget);

    /** A chain of ns-3's models that loses what this channel does. It is for asking, not for use.
     */
    Ptr<PropagationLossModel> DescribeLoss() const;
    /** On top of that chain. */
    bool AddsRayleighFading() const;
    /** What goes into that chain, and the least that must come out for a frame to be received. */
    double GetSendingDbm() const;
    double GetReceivedDbm() const;

    /** On the scale of an Arrival's power. Both are 0 without a budget. */
    double GetSensedPower() const;
    double GetNoise() const;

    double ToMilliwatts(double power) const
    {
        return power * m_milliwatts;
    }

    /** Where a frame from this place arrives. It lasts until the next call. */
    const std::vector<Arrival>& Spread(uint32_t place);
    Agenda& GetAgenda();

    std::size_t GetNDevices() const override;
    Ptr<NetDevice> GetDevice(std::size_t place) const override;

  private:
    void DoDispose() override;
    bool IsFlat() const;
    void FindRadios();
    void SpreadByBudget(uint32_t place);
    void SpreadByTable(uint32_t place);
    void AddArrival(uint32_t place, double dbm);
    double ToPower(double dbm) const;

    double m_range{0};
    double m_senseRange{0};
    bool m_fades{false};
    double m_milliwatts{0}; //!< of a power of 1
    std::optional<LinkBudget> m_budget;
    std::unique_ptr<LossChain> m_chain;              //!< the budget's
    const TableLossModel* m_table{nullptr};          //!< if that is all of it
    std::vector<uint32_t> m_nodeIds;                 //!< by place
    std::unordered_map<uint32_t, uint32_t> m_places; //!< by the node's ID
    Ptr<UniformRandomVariable> m_random;
    std::vector<Ptr<NetDevice>> m_devices;
    std::unique_ptr<Proximity> m_proximity;
    std::unique_ptr<Agenda> m_agenda;
    std::vector<Arrival> m_arrivals;
};

} // namespace ns3::hopcast

#endif
