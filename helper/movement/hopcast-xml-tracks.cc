// SPDX-License-Identifier: GPL-2.0-only
/* SUMO's floating car data, and BonnMotion's two exports in XML: WiseML and SPPXml. */
#include "hopcast-samples.h"

#include "ns3/hopcast-text.h"

#include <algorithm>
#include <libxml/SAX2.h>
#include <libxml/parser.h>
#include <map>
#include <memory>

namespace ns3::hopcast
{

using namespace tracks;

namespace
{

/** The attributes of an element, or the texts of the elements in it, by their names. */
using Fields = std::map<std::string, std::string>;

const std::string&
Get(const Fields& fields, const std::string& name, const std::string& element)
{
    auto found = fields.find(name);
    if (found == fields.end())
    {
        throw std::invalid_argument("the " + element + " has no " + name);
    }
    return found->second;
}

Vector
GetPlace(const Fields& fields, const std::string& end, const std::string& element)
{
    auto z = fields.find("z" + end);
    return {ReadCoordinate(Get(fields, "x" + end, element)),
            ReadCoordinate(Get(fields, "y" + end, element)),
            z == fields.end() ? 0 : ReadCoordinate(z->second)};
}

/** Takes samples from elements, whose names are in lower case. */
class Collector
{
  public:
    void Open(const std::string& element, Fields attributes, size_t line)
    {
        m_text.clear();
        if (element == "timestep")
        {
            m_seconds = ReadClock(Get(attributes, "time", element));
            m_samples.AddStep(m_seconds);
            m_hasSteps = true;
        }
        else if (element == "vehicle" && m_hasSteps)
        {
            m_samples.Add(Get(attributes, "id", element),
                          m_seconds,
                          GetPlace(attributes, "", element),
                          line);
        }
        else if (element == "node" || element == "position_change")
        {
            m_fields = std::move(attributes);
        }
        m_hasPersons = m_hasPersons || element == "person" || element == "container";
    }

    void AddText(std::string_view text)
    {
        m_text += text;
    }

    void Close(const std::string& element, size_t line)
    {
        if (element == "timestamp")
        {
            m_seconds = ReadClock(std::string(Trim(m_text)));
        }
        else if (element == "node" && m_fields.count("id") > 0 && m_fields.count("position") > 0)
        {
            m_samples.Add(m_fields["id"], m_seconds, GetPlace(m_fields, "", element), line);
            m_hasEnd = true;
        }
        else if (element == "position_change" ||
                 (element == "node" && m_fields.count("node_id") > 0))
        {
            CloseMove(element, line);
        }
        else if (!m_hasSteps)
        {
            m_fields[element] = Trim(m_text);
        }
    }

    Movement Finish()
    {
        Movement movement =
            m_samples.Finish(m_hasSteps ? Samples::Presence::STEPS : Samples::Presence::ALWAYS);
        if (movement.tracks.empty())
        {
            throw std::invalid_argument(": has no vehicle in a timestep, as SUMO's --fcd-output "
                                        "has, nor a node of BonnMotion's WiseML or SPPXml");
        }
        if (m_hasPersons)
        {
            movement.warnings.push_back(PERSONS_LEFT_OUT);
        }
        movement.end = m_hasSteps || m_hasEnd ? movement.end : std::nullopt;
        return movement;
    }

  private:
    /** SPPXml places each node, and then lists its moves but not its pauses. */
    void CloseMove(const std::string& element, size_t line)
    {
        const std::string& node = Get(m_fields, "node_id", element);
        Vector place = GetPlace(m_fields, "pos", element);
        Vector& last = m_places.try_emplace(node, place).first->second;
        if (element == "node")
        {
            m_samples.Add(node, 0, place, line);
            return;
        }
        m_samples.Add(node, ReadClock(Get(m_fields, "start_time", element)), last, line);
        m_samples.Add(node, ReadClock(Get(m_fields, "end_time", element)), place, line);
        last = place;
    }

    Samples m_samples;
    double m_seconds{0};
    std::string m_text;
    Fields m_fields;
    std::map<std::string, Vector> m_places;
    bool m_hasSteps{false};
    bool m_hasEnd{false};
    bool m_hasPersons{false};
};

/**
 * Feeds lines to libxml2, within an element of its own, since WiseML may have none at the top.
 * No document type can stand there, so no entity is ever declared, expanded or fetched.
 */
class Parser
{
  public:
    Parser()
    {
        xmlSAXHandler handler{};
        handler.initialized = XML_SAX2_MAGIC;
        handler.startElementNs = Open;
        handler.endElementNs = Close;
        handler.characters = [](void* self, const xmlChar* text, int length) {
            static_cast<Parser*>(self)->m_collector.AddText(View(text, text + length));
        };
        m_context.reset(xmlCreatePushParserCtxt(&handler, this, nullptr, 0, nullptr));
        xmlCtxtUseOptions(m_context.get(),
                          XML_PARSE_NONET | XML_PARSE_NOERROR | XML_PARSE_NOWARNING);
    }

    Movement Read(const Lines& lines)
    {
        constexpr size_t CHUNK = 1 << 16;
        std::string text = "<file>";
        for (const std::string& line : lines)
        {
            AppendLine(text, line);
            for (size_t fed = 0; text.size() >= CHUNK && fed < text.size(); fed += CHUNK)
            {
                Feed(std::string_view(text).substr(fed, CHUNK), false);
            }
            text.resize(text.size() >= CHUNK ? 0 : text.size());
        }
        Feed(text, false);
        if (m_depth > 1)
        {
            throw std::invalid_argument(Compose(":", lines.size(), ": the XML is cut short"));
        }
        Feed("</file>", true);
        return m_collector.Finish();
    }

  private:
    static std::string_view View(const xmlChar* begin, const xmlChar* end)
    {
        return {reinterpret_cast<const char*>(begin), static_cast<size_t>(end - begin)};
    }

    static std::string GetName(const xmlChar* name)
    {
        return ToLower(reinterpret_cast<const char*>(name));
    }

    /** Leaves out a declaration, whose encoding the text no longer has. */
    static void AppendLine(std::string& text, std::string_view line)
    {
        if (ToLower(Trim(line).substr(0, 5)) == "<?xml" && line.find("?>") != std::string::npos)
        {
            line.remove_prefix(line.find("?>") + 2);
        }
        if (ToLower(Trim(line).substr(0, 9)) == "<!doctype")
        {
            throw std::invalid_argument(": has a DOCTYPE, which is not read; take it out");
        }
        text.append(line).push_back('\n');
    }

    /** An exception must not pass through libxml2. */
    template <typename Step>
    void Guard(Step step)
    {
        size_t line = xmlSAX2GetLineNumber(m_context.get()) - 1;
        try
        {
            AtLine(line, [&] { step(line); });
        }
        catch (...)
        {
            m_error = std::current_exception();
            xmlStopParser(m_context.get());
        }
    }

    static void Open(void* self,
                     const xmlChar* name,
                     const xmlChar*,
                     const xmlChar*,
                     int,
                     const xmlChar**,
                     int count,
                     int,
                     const xmlChar** attributes)
    {
        constexpr int PARTS = 5; // name, prefix, URI, and the start and end of the value
        auto& parser = *static_cast<Parser*>(self);
        parser.m_depth++;
        parser.Guard([&](size_t line) {
            Fields fields;
            for (int i = 0; i < count * PARTS; i += PARTS)
            {
                fields[GetName(attributes[i])] = Trim(View(attributes[i + 3], attributes[i + 4]));
            }
            parser.m_collector.Open(GetName(name), std::move(fields), line);
        });
    }

    static void Close(void* self, const xmlChar* name, const xmlChar*, const xmlChar*)
    {
        auto& parser = *static_cast<Parser*>(self);
        parser.m_depth--;
        parser.Guard([&](size_t line) { parser.m_collector.Close(GetName(name), line); });
    }

    void Feed(std::string_view text, bool isLast)
    {
        xmlParseChunk(m_context.get(), text.data(), static_cast<int>(text.size()), isLast);
        if (m_error)
        {
            std::rethrow_exception(m_error);
        }
        if (const xmlError* error = xmlCtxtGetLastError(m_context.get()); !m_context->wellFormed)
        {
            throw std::invalid_argument(Compose(":", error ? error->line : 1, ": it is no XML: ") +
                                        std::string(Trim(error ? error->message : "")));
        }
    }

    std::unique_ptr<xmlParserCtxt, void (*)(xmlParserCtxt*)> m_context{nullptr, xmlFreeParserCtxt};
    Collector m_collector;
    int m_depth{0};
    std::exception_ptr m_error;
};

} // namespace

Movement
ReadXml(const Lines& lines)
{
    Movement movement = Parser().Read(lines);
    auto asksForDegrees = [](const std::string& line) { // in the comment with SUMO's options
        return line.find(R"(<fcd-output.geo value="true")") != std::string::npos;
    };
    if (std::any_of(lines.begin(), lines.end(), asksForDegrees))
    {
        movement.units = Movement::Units::DEGREES;
    }
    return movement;
}

} // namespace ns3::hopcast
