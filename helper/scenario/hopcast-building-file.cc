// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-building-file.h"

#include "ns3/hopcast-building-loss.h"
#include "ns3/hopcast-projection.h"
#include "ns3/hopcast-xml.h"

#include <set>

namespace ns3::hopcast
{

namespace
{

constexpr double FARTHEST_M = 1e8;
constexpr double HIGHEST_M = 1e4;
constexpr double STOREY_M = 3;
/** No building is so small in metres, and none is so large in degrees. */
constexpr double WIDEST_DEGREES = 0.05;
constexpr size_t FEWEST_CORNERS = 3;
constexpr size_t MOST_TYPES_NAMED = 5;

struct Polygon
{
    size_t line;
    std::vector<Vector> corners;
    bool isMarkedAsDegrees;
    std::optional<double> height{};
    std::optional<double> storeys{};

    bool IsTiny() const
    {
        return std::all_of(corners.begin(), corners.end(), [this](const Vector& corner) {
            return std::hypot(corner.x - corners[0].x, corner.y - corners[0].y) < WIDEST_DEGREES;
        });
    }
};

std::vector<Vector>
ReadShape(std::string_view shape)
{
    std::vector<Vector> corners;
    for (const std::string& point : SplitWords(shape, " \t\r\n"))
    {
        Words parts = SplitWords(point, ",");
        require::That(parts.size() == 2 || parts.size() == 3,
                      Quote(point) + " is not a corner, as x,y or x,y,z");
        parts.emplace_back("0");
        auto read = [&](size_t i) {
            return ReadNumber(parts[i], "a coordinate", -FARTHEST_M, FARTHEST_M);
        };
        corners.push_back({read(0), read(1), read(2)});
    }
    if (corners.size() > 1 && CalculateDistance(corners.front(), corners.back()) == 0)
    {
        corners.pop_back();
    }
    require::That(corners.size() >= FEWEST_CORNERS, "a building needs at least 3 corners");
    return corners;
}

/** Maps have heights as "12" and "12 m", and all kinds of other words, which tell nothing. */
std::optional<double>
ParseHeight(std::string_view text)
{
    std::optional<double> number =
        ParseNumber(Trim(text.substr(0, text.find_last_not_of('m') + 1)));
    return number > 0.0 && number < HIGHEST_M ? number : std::nullopt;
}

class PolygonReader : public XmlReader
{
  public:
    /** Those that SUMO calls unknown count only in a file where it knows no building. */
    const std::vector<Polygon>& GetBuildings() const
    {
        if (m_buildings.empty() && m_unknown.empty())
        {
            std::string types;
            for (const std::string& type : m_otherTypes)
            {
                types += (types.empty() ? "; it has the types " : ", ") + Quote(type);
            }
            throw std::invalid_argument("it has no <poly> of the type 'building'" + types);
        }
        return m_buildings.empty() ? m_unknown : m_buildings;
    }

  private:
    void Open(const std::string& element) override
    {
        if (element == "poly")
        {
            OpenPolygon();
        }
        else if (element == "param" && m_open && Find("key") == "height")
        {
            m_open->height = ParseHeight(Get("value"));
        }
        else if (element == "param" && m_open && Find("key") == "building:levels")
        {
            m_open->storeys = ParseHeight(Get("value"));
        }
    }

    void OpenPolygon()
    {
        std::string type = ToLower(Find("type").value_or(""));
        std::string kind = type.substr(0, type.find_first_of(".#_ "));
        bool isBuilding = type.empty() || IsAmong(kind, "building buildings house");
        if (isBuilding || type == "unknown")
        {
            bool isGeo = IsAmong(ToLower(Find("geo").value_or("0")), "1 true yes on x");
            m_open = &(isBuilding ? m_buildings : m_unknown)
                          .emplace_back(Polygon{m_line, ReadShape(Get("shape")), isGeo});
            m_open->height = ParseHeight(Find("height").value_or(""));
        }
        else if (m_otherTypes.size() < MOST_TYPES_NAMED)
        {
            m_otherTypes.insert(type);
        }
    }

    void Close(const std::string& element, std::string_view) override
    {
        m_open = element == "poly" ? nullptr : m_open;
    }

    void Comment(std::string_view) override
    {
    }

    std::vector<Polygon> m_buildings;
    std::vector<Polygon> m_unknown;
    std::set<std::string> m_otherTypes;
    Polygon* m_open{nullptr};
};

Building
ToBuilding(const Polygon& polygon, bool isInDegrees, const std::optional<Vector>& origin)
{
    constexpr double POLE = 90;
    require::That(origin || !isInDegrees,
                  "the polygon is in degrees, which needs a movement file in degrees; or have "
                  "polyconvert write metres, with --net-file");
    require::That(!origin || isInDegrees,
                  "the polygon is in metres, and the movement in degrees; give both in the same");
    Building building;
    double ground = INFINITY;
    for (const Vector& corner : polygon.corners)
    {
        require::That(!origin || std::abs(corner.y) <= POLE, "a latitude is beyond 90 degrees");
        Vector place = origin ? Project(*origin, corner) : corner;
        building.corners.emplace_back(place.x, place.y);
        ground = std::min(ground, place.z);
    }
    building.roof = ground + polygon.height.value_or(STOREY_M * polygon.storeys.value_or(INFINITY));
    return building;
}

} // namespace

BuildingFile::BuildingFile(const std::string& path, std::optional<Vector> origin)
{
    std::vector<Building> buildings;
    ReadTextFile(path, [&](TextFile& file) {
        require::That(file.BeginsWith('<'), "it is not XML, as SUMO's files of polygons are");
        PolygonReader reader;
        reader.Read(file);
        const std::vector<Polygon>& polygons = reader.GetBuildings();
        bool areTiny = std::all_of(polygons.begin(), polygons.end(), std::mem_fn(&Polygon::IsTiny));
        for (const Polygon& polygon : polygons)
        {
            buildings.push_back(AtLine(polygon.line, [&] {
                return ToBuilding(polygon, areTiny || polygon.isMarkedAsDegrees, origin);
            }));
            m_hasAllHeights = m_hasAllHeights && std::isfinite(buildings.back().roof);
        }
    });
    m_town = std::make_shared<Town>(std::move(buildings));
}

bool
BuildingFile::HasAnyWithin(const Vector& low, const Vector& high) const
{
    return m_town->HasAnyWithin(low, high);
}

bool
BuildingFile::HasAllHeights() const
{
    return m_hasAllHeights;
}

std::vector<std::vector<Vector2D>>
BuildingFile::GetOutlines() const
{
    std::vector<std::vector<Vector2D>> outlines;
    for (const Building& building : m_town->GetBuildings())
    {
        outlines.push_back(building.corners);
    }
    return outlines;
}

Ptr<PropagationLossModel>
BuildingFile::MakeLossModel() const
{
    return CreateObject<BuildingLossModel>(m_town);
}

} // namespace ns3::hopcast
