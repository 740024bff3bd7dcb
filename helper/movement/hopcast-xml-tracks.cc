// SPDX-License-Identifier: GPL-2.0-only
/* GPX, SUMO's floating car data, and BonnMotion's two exports in XML: WiseML and SPPXml. */
#include "hopcast-log.h"
#include "hopcast-xml.h"

namespace ns3::hopcast::tracks
{

namespace
{

class SampleReader : public XmlReader
{
  public:
    explicit SampleReader(Log& log)
        : m_log(log)
    {
    }

    void Finish()
    {
        bool isGpx = m_log.format == "GPX";
        if (m_log.samples.count + m_log.samples.leftOut == 0)
        {
            std::swap(m_log.samples, m_waypoints);
        }
        require::That(m_log.samples.count > 0,
                      isGpx ? "has no track with times, and no waypoints alone"
                            : "has no vehicle in a timestep, as SUMO's --fcd-output has, no track "
                              "of GPX, nor a node of BonnMotion's WiseML or SPPXml");
        m_log.WarnIf(m_waypoints.count > 0,
                     "has waypoints beside its tracks, which are left out. For nodes that stand "
                     "still, give them in a file of their own.");
        m_log.WarnIf(m_hasContainers, "has containers, which are left out.");
        m_log.samples.Sort(isGpx ? 1 : 0, ""); // many receivers write whole seconds only
    }

  private:
    void Comment(std::string_view text) override
    {
        bool isGeo = text.find(R"(<fcd-output.geo value="true")") != std::string::npos;
        m_log.units = isGeo ? Log::Units::SUMO_GEO : m_log.units;
    }

    void Open(const std::string& element) override
    {
        if (m_log.format == "SUMO" && (element == "vehicle" || element == "person"))
        {
            std::string name = (element == "person" ? std::string{PERSON} : "").append(Get("id"));
            double z = ReadCoordinate(Find("z").value_or("0"));
            m_log.heights = z == 0 ? m_log.heights : Log::Heights::UNSTATED;
            m_log.samples.Add(name,
                              m_time,
                              {ReadCoordinate(Get("x")), ReadCoordinate(Get("y")), z},
                              m_line);
        }
        else if (element == "timestep")
        {
            m_log.format = "SUMO";
            m_log.units = std::max(m_log.units, Log::Units::SUMO);
            m_log.samples.presence = Samples::Presence::STEPS;
            m_time = ReadMoment(std::string(Get("time")), 1);
            m_log.samples.AddStep(m_time.seconds);
        }
        else if (element == "fcd-output.geo" && Find("value") == "true")
        {
            m_log.units = Log::Units::SUMO_GEO;
        }
        else if (element == "gpx")
        {
            m_log.format = "GPX";
            m_log.units = Log::Units::DEGREES;
        }
        else if (element == "trk" || element == "wpt" || element == "node")
        {
            m_fields = {{"id", std::string(Find("id").value_or(""))}};
        }
        if (element == "trkpt" || element == "wpt")
        {
            m_place = {ReadCoordinate(Get("lon")), ReadCoordinate(Get("lat")), NAN};
            m_time = ALWAYS;
        }
        m_hasContainers = m_hasContainers || element == "container";
    }

    void Close(const std::string& element, std::string_view text) override
    {
        if (m_log.format != "SUMO")
        {
            m_log.format == "GPX" ? CloseGpx(element, text) : CloseBonnMotion(element, text);
        }
    }

    void CloseGpx(const std::string& element, std::string_view text)
    {
        const std::string& parent = m_parents.back();
        if (element == "name" && (parent == "trk" || parent == "wpt"))
        {
            m_fields["id"] = text;
        }
        else if (element == "ele" && (parent == "trkpt" || parent == "wpt") && !text.empty())
        {
            m_place.z = ReadCoordinate(text);
            m_log.heights = Log::Heights::ABOVE_SEA;
        }
        else if (element == "time" && parent == "trkpt" && !text.empty())
        {
            m_time = ReadMoment(std::string(text));
        }
        else if (element == "trkpt" && std::isinf(m_time.seconds))
        {
            m_log.samples.leftOut++;
        }
        else if (element == "trkpt" || element == "wpt")
        {
            CheckDegrees(m_place);
            (element == "wpt" ? m_waypoints : m_log.samples)
                .Add(GetName(element), m_time, m_place, m_line);
        }
    }

    /** Each track or waypoint is a node of its own, even if it has no name or another's. */
    const std::string& GetName(const std::string& element)
    {
        std::string& name = m_fields["node"];
        if (name.empty())
        {
            const char* kind = element == "wpt" ? "waypoint" : "track";
            std::string given = m_fields["id"].empty() ? kind : m_fields["id"];
            size_t count = ++m_uses[given];
            name = count == 1 ? given : Compose(given, " ", count);
        }
        return name;
    }

    /** At even intervals, WiseML leaves out a node that has not moved. */
    void AddAfterPause(const std::string& node, const Vector& place)
    {
        constexpr double ROUNDING_S = 1e-6;
        bool isEven = std::abs(m_time.seconds - m_before.seconds - m_interval) < ROUNDING_S;
        auto [last, seconds] =
            std::exchange(m_last.try_emplace(node, place, INFINITY).first->second,
                          {place, m_time.seconds});
        if (isEven && seconds < m_before.seconds)
        {
            m_log.samples.Add(node, m_before, last, m_line);
        }
        m_log.samples.Add(node, m_time, place, m_line);
    }

    /** SPPXml places each node, and then lists its moves but not its pauses. */
    void CloseBonnMotion(const std::string& element, std::string_view text)
    {
        auto get = [&](const std::string& name) {
            REFUSE_IF(m_fields.count(name) == 0, "the " + element + " has no " + name);
            return m_fields[name];
        };
        auto getPlace = [&](const std::string& end) {
            double z = ReadCoordinate(m_fields.count("z" + end) > 0 ? get("z" + end) : "0");
            return Vector(ReadCoordinate(get("x" + end)), ReadCoordinate(get("y" + end)), z);
        };
        if (element == "timestamp")
        {
            m_before = std::exchange(m_time, ReadMoment(std::string(text)));
            m_interval = m_interval > 0 ? m_interval : m_time.seconds - m_before.seconds;
        }
        else if (element == "node" && !m_fields["id"].empty() && m_fields.count("position") > 0)
        {
            m_log.format = "WiseML";
            m_log.samples.presence = Samples::Presence::THROUGHOUT;
            AddAfterPause(m_fields["id"], getPlace(""));
        }
        else if (element == "position_change" ||
                 (element == "node" && m_fields.count("node_id") > 0))
        {
            m_log.format = "SPPXml";
            m_log.hasEnd = false;
            m_log.samples.presence = Samples::Presence::THROUGHOUT;
            std::string node = get("node_id");
            Vector place = getPlace("pos");
            Vector last =
                std::exchange(m_last.try_emplace(node, place, 0).first->second.first, place);
            bool isMove = element != "node";
            m_log.samples.Add(node, ReadMoment(isMove ? get("start_time") : "0"), last, m_line);
            m_log.samples.Add(node, ReadMoment(isMove ? get("end_time") : "0"), place, m_line);
            m_fields.clear();
        }
        else
        {
            m_fields[element] = text;
        }
    }

    Log& m_log;
    Samples m_waypoints;
    Moment m_time{0};
    Moment m_before{0};
    double m_interval{0}; //!< between the first two times
    Vector m_place;
    std::map<std::string, std::string> m_fields;             //!< of the node that is being read
    std::map<std::string, size_t> m_uses;                    //!< of names
    std::map<std::string, std::pair<Vector, double>> m_last; //!< each node's place and its time
    bool m_hasContainers{false};
};

} // namespace

void
ReadXml(TextFile& file, Log& log)
{
    SampleReader reader(log);
    reader.Read(file);
    reader.Finish();
}

} // namespace ns3::hopcast::tracks
