// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-json.h"

#include "hopcast-text.h"

#include <algorithm>
#include <cmath>
#include <rapidjson/document.h>
#include <rapidjson/prettywriter.h>
#include <rapidjson/stringbuffer.h>

namespace ns3::hopcast
{

namespace
{

/** With this allocator a value owns its memory, and needs no document. */
using OwningValue = rapidjson::GenericValue<rapidjson::UTF8<>, rapidjson::CrtAllocator>;

rapidjson::CrtAllocator g_heap;

OwningValue
CopyString(const std::string& text)
{
    return {text.data(), static_cast<rapidjson::SizeType>(text.size()), g_heap};
}

/** RapidJSON would write 5 as 5.0, which many readers take for another type. */
struct Writer : rapidjson::PrettyWriter<rapidjson::StringBuffer>
{
    using PrettyWriter::PrettyWriter;

    bool Double(double value)
    {
        std::string text = std::isfinite(value) ? FormatNumber(value) : "null";
        return RawValue(text.data(), text.size(), rapidjson::kNumberType);
    }
};

} // namespace

struct Json::Value
{
    OwningValue content;
};

Json::Json()
    : m_value(std::make_unique<Value>())
{
}

Json::Json(bool value)
    : Json()
{
    m_value->content.SetBool(value);
}

Json::Json(double value)
    : Json()
{
    m_value->content.SetDouble(value);
}

Json::Json(int64_t value)
    : Json()
{
    m_value->content.SetInt64(value);
}

Json::Json(uint64_t value)
    : Json()
{
    m_value->content.SetUint64(value);
}

Json::Json(const std::string& text)
    : Json()
{
    m_value->content = CopyString(text);
}

Json::Json(const char* text)
    : Json(std::string(text))
{
}

Json::Json(const Json& other)
    : Json()
{
    m_value->content.CopyFrom(other.m_value->content, g_heap);
}

Json::Json(Json&& other) noexcept = default;

Json&
Json::operator=(Json other) noexcept
{
    m_value.swap(other.m_value);
    return *this;
}

Json::~Json() = default;

Json
Json::Object()
{
    Json json;
    json.m_value->content.SetObject();
    return json;
}

Json
Json::Array()
{
    Json json;
    json.m_value->content.SetArray();
    return json;
}

Json&
Json::Add(const std::string& key, Json value)
{
    m_value->content.AddMember(CopyString(key), value.m_value->content, g_heap);
    return *this;
}

Json&
Json::Merge(Json object)
{
    for (auto& member : object.m_value->content.GetObject())
    {
        m_value->content.AddMember(member.name, member.value, g_heap);
    }
    return *this;
}

Json&
Json::Push(Json value)
{
    m_value->content.PushBack(value.m_value->content, g_heap);
    return *this;
}

// RapidJSON has no form on one line with blanks, so that is made from the one on many.
std::ostream&
operator<<(std::ostream& stream, const Json& json)
{
    rapidjson::StringBuffer buffer;
    Writer writer(buffer);
    writer.SetIndent(' ', 0);
    json.m_value->content.Accept(writer);
    std::string line(buffer.GetString(), buffer.GetSize());
    for (size_t at = 0; (at = line.find(",\n", at)) != std::string::npos;)
    {
        line[++at] = ' ';
    }
    line.erase(std::remove(line.begin(), line.end(), '\n'), line.end());
    return stream << line;
}

} // namespace ns3::hopcast
