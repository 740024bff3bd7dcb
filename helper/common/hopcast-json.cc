// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-json.h"

#include "hopcast-text.h"

#include <cmath>
#include <cstdio>

namespace ns3::hopcast
{

Json::Json(bool value)
    : m_text(value ? "true" : "false")
{
}

Json::Json(double value)
    : m_text(std::isfinite(value) ? FormatNumber(value) : "null")
{
}

Json::Json(const std::string& text)
    : m_text("\"")
{
    for (char c : text)
    {
        char escape[sizeof "\\u0000"];
        if (static_cast<unsigned char>(c) < ' ')
        {
            std::snprintf(escape, sizeof escape, "\\u%04x", static_cast<unsigned char>(c));
            m_text += escape;
        }
        else
        {
            m_text += c == '"' || c == '\\' ? std::string{'\\', c} : std::string{c};
        }
    }
    m_text += '"';
}

Json::Json(const char* text)
    : Json(std::string(text))
{
}

Json
Json::Object()
{
    Json json;
    json.m_text = "{}";
    return json;
}

Json
Json::Array()
{
    Json json;
    json.m_text = "[]";
    return json;
}

Json&
Json::Add(const std::string& key, const Json& value)
{
    return Append(Json(key).m_text + ": " + value.m_text);
}

Json&
Json::Merge(const Json& object)
{
    std::string members = object.m_text.substr(1, object.m_text.size() - 2);
    return members.empty() ? *this : Append(members);
}

Json&
Json::Push(const Json& value)
{
    return Append(value.m_text);
}

Json&
Json::Append(const std::string& text)
{
    m_text.insert(m_text.size() - 1, m_text.size() > 2 ? ", " + text : text);
    return *this;
}

std::ostream&
operator<<(std::ostream& stream, const Json& json)
{
    return stream << json.m_text;
}

} // namespace ns3::hopcast
