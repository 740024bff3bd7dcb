// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-json.h"

#include "hopcast-text.h"

#include <cmath>
#include <rapidjson/prettywriter.h>
#include <rapidjson/stringbuffer.h>

namespace ns3::hopcast
{

namespace
{

using Writer = rapidjson::PrettyWriter<rapidjson::StringBuffer>;

void
WriteString(Writer& writer, const std::string& text)
{
    writer.String(text.data(), static_cast<rapidjson::SizeType>(text.size()));
}

} // namespace

Json::Json(bool value)
    : m_text(value ? "true" : "false")
{
}

Json::Json(double value)
    : m_text(std::isfinite(value) ? FormatNumber(value) : "null")
{
}

Json::Json(const std::string& text)
    : m_kind(Kind::STRING),
      m_text(text)
{
}

Json::Json(const char* text)
    : Json(std::string(text))
{
}

Json
Json::Object()
{
    Json json;
    json.m_kind = Kind::OBJECT;
    return json;
}

Json
Json::Array()
{
    Json json;
    json.m_kind = Kind::ARRAY;
    return json;
}

Json&
Json::Add(const std::string& key, const Json& value)
{
    m_parts.emplace_back(key, value.Write());
    return *this;
}

Json&
Json::Merge(const Json& object)
{
    m_parts.insert(m_parts.end(), object.m_parts.begin(), object.m_parts.end());
    return *this;
}

Json&
Json::Push(const Json& value)
{
    return Add("", value);
}

// RapidJSON has no form on one line with blanks, so that is made from the one on many.
std::string
Json::Write() const
{
    if (m_kind == Kind::PLAIN)
    {
        return m_text;
    }
    rapidjson::StringBuffer buffer;
    Writer writer(buffer);
    writer.SetIndent(' ', 0);
    if (m_kind == Kind::STRING)
    {
        WriteString(writer, m_text);
        return buffer.GetString();
    }
    bool isObject = m_kind == Kind::OBJECT;
    isObject ? writer.StartObject() : writer.StartArray();
    for (const auto& [key, text] : m_parts)
    {
        if (isObject)
        {
            WriteString(writer, key);
        }
        writer.RawValue(text.data(), text.size(), rapidjson::kNullType);
    }
    isObject ? writer.EndObject() : writer.EndArray();
    std::string line;
    for (char c : std::string_view(buffer.GetString(), buffer.GetSize()))
    {
        line.append(c != '\n' || line.back() == ',' ? 1 : 0, c == '\n' ? ' ' : c);
    }
    return line;
}

std::ostream&
operator<<(std::ostream& stream, const Json& json)
{
    return stream << json.Write();
}

} // namespace ns3::hopcast
