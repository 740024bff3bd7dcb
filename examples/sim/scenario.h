// SPDX-License-Identifier: GPL-2.0-only
#ifndef HOPCAST_SCENARIO_H
#define HOPCAST_SCENARIO_H

#include "attribute-watch.h"
#include "options.h"

#include "ns3/hopcast-measurement.h"
#include "ns3/hopcast-radio-helper.h"
#include "ns3/hopcast-traffic-helper.h"
#include "ns3/ipv4-interface-container.h"
#include "ns3/net-device-container.h"

#include <fstream>
#include <memory>

namespace ns3::hopcast::sim
{

/** The network, traffic and measurement that the options describe. */
class Scenario
{
  public:
    /** Resolves the options that depend on others. Throws std::invalid_argument. */
    explicit Scenario(Options& options);

    /** Every resolved option and parameter, and the versions. */
    Json GetConfig() const;

    /** What can be said without running. These warnings come before its own. */
    Json Check(std::vector<std::string> warnings) const;

    /** The results, likewise. */
    Json Run(const std::vector<std::string>& warnings);

  private:
    /** The names of the options that the others leave without effect. */
    Json GetUnusedOptions() const;
    void ReadNodes(RadioHelper& radio);
    void PlaceNodes();
    void CheckParameters() const;
    NetDeviceContainer InstallRadios(RadioHelper radio);
    Ipv4InterfaceContainer InstallStack(const NetDeviceContainer& devices,
                                        const std::set<uint32_t>& culprits);
    void ScheduleSnapshots();
    void StartTrace();
    void TraceState(const TraceWriter& writer);
    void CompleteTrace();

    Options& m_options;
    AttributeWatch m_attributes;
    Time m_start;
    Time m_stop;
    Time m_end;
    NodeContainer m_nodes;
    std::optional<MovementFile> m_file;       //!< during the set-up
    std::vector<std::string> m_nodeNames;     //!< in the movement file or the table of links
    std::optional<MovementReading> m_reading; //!< of that file
    std::optional<BuildingFile> m_buildings;
    std::vector<Group> m_groups;
    std::ofstream m_trace;
    std::unique_ptr<Measurement> m_measurement;
    bool m_hasAgent{false};
    Json m_snapshots{Json::Array()};
};

} // namespace ns3::hopcast::sim

#endif
