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

    static const char* Chars(Text text)
    {
        return reinterpret_cast<const char*>(text);
    }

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
        constexpr int PARTS = 5; // of an attribute: name, prefix, URI, and its value's two ends
        Guard(self, [&](XmlReader& reader, std::string& text) {
            text.clear();
            reader.m_attributes.clear();
            for (int i = 0; i < count * PARTS; i += PARTS)
            {
                std::string_view value(Chars(parts[i + 3]), parts[i + 4] - parts[i + 3]);
                reader.m_attributes.emplace_back(Chars(parts[i]), Trim(value));
            }
            reader.m_element = ToLower(Chars(name));
            reader.Open(reader.m_element);
            reader.m_parents.push_back(reader.m_element);
        });
    }

    static void Close(void* self, Text name, Text, Text)
    {
        Guard(self, [&](XmlReader& reader, std::string& text) {
            reader.m_parents.pop_back();
            reader.Close(ToLower(Chars(name)), Trim(text));
            text.clear();
        });
    }

    static void AddText(void* self, Text letters, int length)
    {
        constexpr size_t LONGEST = 1 << 16;
        std::string& text = static_cast<Parser*>(self)->text;
        text.append(Chars(letters), text.size() < LONGEST ? length : 0);
    }

    void Feed(std::string_view block, bool isLast)
    {
        xmlParseChunk(context, block.data(), static_cast<int>(block.size()), isLast);
        if (error)
        {
            std::rethrow_exception(error);
        }
        if (const xmlError* fault = xmlCtxtGetLastError(context); fault && !context->wellFormed)
        {
            throw std::invalid_argument(Compose(":",
                                                firstLine + fault->line - 1,
                                                ": it is no XML: ",
                                                Trim(fault->message)));
        }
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
        Parser::Guard(self, [&](XmlReader& reader, auto&) { reader.Comment(Parser::Chars(text)); });
    };
    Parser parser{*this, file.GetLineNumber()};
    parser.context = xmlCreatePushParserCtxt(&handler, &parser, nullptr, 0, nullptr);
    std::shared_ptr<xmlParserCtxt> owner(parser.context, xmlFreeParserCtxt);
    xmlCtxtUseOptions(parser.context,
                      XML_PARSE_NONET | XML_PARSE_NOENT | XML_PARSE_NOERROR | XML_PARSE_NOWARNING);
    std::string block = file.TakeBlock();
    std::string start = ToLower(block);
    require::That(start.find("<!doctype") == std::string::npos,
                  "has a DOCTYPE, which is not read; take it out");
    for (size_t at = start.find("<?xml"); at != std::string::npos; at = start.find("<?xml", at + 1))
    {
        block[at + 2] = '_';
    }
    for (block.insert(0, "<file>"); !block.empty(); block = file.TakeBlock())
    {
        parser.Feed(block, false);
    }
    require::That(m_parents.size() <= 2, Compose(":", m_line, ": the XML is cut short"));
    parser.Feed("</file>", true);
}

std::optional<std::string_view>
XmlReader::Find(const char* attribute) const
{
    auto found = std::find_if(m_attributes.begin(), m_attributes.end(), [&](const auto& each) {
        return strcasecmp(each.first, attribute) == 0;
    });
    return found == m_attributes.end() ? std::nullopt : std::optional(found->second);
}

std::string_view
XmlReader::Get(const char* attribute) const
{
    std::optional<std::string_view> value = Find(attribute);
    return value ? *value
                 : throw std::invalid_argument("the " + m_element + " has no " + attribute);
}

} // namespace ns3::hopcast
