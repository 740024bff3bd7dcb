// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-xml.h"

#include <libxml/SAX2.h>
#include <libxml/parser.h>
#include <strings.h>

namespace ns3::hopcast
{

/** What libxml2 calls. */
struct XmlReader::Parser
{
    using Text = const xmlChar*;

    /** An exception must not pass through libxml2. */
    template <typename Step>
    static void Guard(void* self, Step step)
    {
        auto& parser = *static_cast<Parser*>(self);
        try
        {
            parser.reader.m_line = parser.firstLine + xmlSAX2GetLineNumber(parser.context) - 1;
            AtLine(parser.reader.m_line, [&] { step(parser.reader, parser.text); });
        }
        catch (...)
        {
            parser.error = std::current_exception();
            xmlStopParser(parser.context);
        }
    }

    static void Open(void* self, Text name, Text, Text, int, Text*, int count, int, Text* parts)
    {
        Guard(self, [&](XmlReader& reader, std::string& text) {
            text.clear();
            reader.m_attributes = reinterpret_cast<const char**>(parts);
            reader.m_attributeCount = count;
            reader.Open(
                reader.m_parents.emplace_back(ToLower(reinterpret_cast<const char*>(name))));
        });
    }

    static void Close(void* self, Text, Text, Text)
    {
        Guard(self, [&](XmlReader& reader, std::string& text) {
            std::string element = std::move(reader.m_parents.back());
            reader.m_parents.pop_back();
            reader.Close(element, Trim(text));
            text.clear();
        });
    }

    static void AddText(void* self, Text letters, int length)
    {
        constexpr size_t LONGEST = 1 << 16;
        std::string& text = static_cast<Parser*>(self)->text;
        text.append(reinterpret_cast<const char*>(letters), text.size() < LONGEST ? length : 0);
    }

    void Feed(std::string_view block, bool isLast)
    {
        xmlParseChunk(context, block.data(), static_cast<int>(block.size()), isLast);
        if (error)
        {
            std::rethrow_exception(error);
        }
        const xmlError* fault = xmlCtxtGetLastError(context);
        REFUSE_IF(
            fault && !context->wellFormed,
            Compose(":", firstLine + fault->line - 1, ": it is no XML: ", Trim(fault->message)));
    }

    XmlReader& reader;
    size_t firstLine;
    xmlParserCtxt* context{};
    std::string text{};
    std::exception_ptr error{};
};

// The text goes within an element of ours, since some files have none at the top. Its declaration
// is left out, whose encoding it no longer has.
void
XmlReader::Read(TextFile& file)
{
    xmlSAXHandler handler{};
    handler.initialized = XML_SAX2_MAGIC;
    handler.startElementNs = Parser::Open;
    handler.endElementNs = Parser::Close;
    handler.characters = Parser::AddText;
    handler.comment = [](void* self, const xmlChar* text) {
        static_cast<Parser*>(self)->reader.Comment(reinterpret_cast<const char*>(text));
    };
    auto [firstLine, block] = file.TakeBlock();
    Parser parser{*this, firstLine};
    parser.context = xmlCreatePushParserCtxt(&handler, &parser, nullptr, 0, nullptr);
    std::shared_ptr<xmlParserCtxt> owner(parser.context, xmlFreeParserCtxt);
    xmlCtxtUseOptions(parser.context,
                      XML_PARSE_NONET | XML_PARSE_NOENT | XML_PARSE_NOERROR | XML_PARSE_NOWARNING);
    std::string start = ToLower(block);
    require::That(start.find("<!doctype") == std::string::npos,
                  "has a DOCTYPE, which is not read; take it out");
    for (size_t at = start.find("<?xml"); at != std::string::npos; at = start.find("<?xml", at + 1))
    {
        block[at + 2] = '_';
    }
    for (block.insert(0, "<file>"); !block.empty(); block = file.TakeBlock().text)
    {
        parser.Feed(block, false);
    }
    require::That(m_parents.size() <= 2, Compose(":", m_line, ": the XML is cut short"));
    parser.Feed("</file>", true);
}

std::optional<std::string_view>
XmlReader::Find(const char* attribute) const
{
    constexpr int PARTS = 5; // of an attribute: name, prefix, URI, and its value's two ends
    for (int i = 0; i < m_attributeCount * PARTS; i += PARTS)
    {
        if (const char* const* parts = m_attributes + i; strcasecmp(parts[0], attribute) == 0)
        {
            return Trim(std::string_view(parts[3], parts[4] - parts[3]));
        }
    }
    return std::nullopt;
}

std::string_view
XmlReader::Get(const char* attribute) const
{
    std::optional<std::string_view> value = Find(attribute);
    REFUSE_IF(!value, "the " + m_parents.back() + " has no " + attribute);
    return *value;
}

} // namespace ns3::hopcast
