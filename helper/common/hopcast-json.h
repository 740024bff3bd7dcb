// SPDX-License-Identifier: GPL-2.0-only
#ifndef HOPCAST_JSON_H
#define HOPCAST_JSON_H

#include <optional>
#include <ostream>
#include <string>
#include <type_traits>
#include <vector>

namespace ns3::hopcast
{

/** Builds JSON text, with keys in the order given. */
class Json
{
  public:
    /** null */
    Json() = default;
    Json(bool value);
    /** A number that is not finite becomes null. */
    Json(double value);
    Json(const std::string& text);
    Json(const char* text);

    template <typename T, typename = std::enable_if_t<std::is_integral_v<T>>>
    Json(T value)
        : m_text(std::to_string(value))
    {
    }

    template <typename T>
    Json(const std::optional<T>& value)
        : Json(value ? Json(*value) : Json())
    {
    }

    static Json Object();
    static Json Array();

    template <typename T>
    static Json Array(const std::vector<T>& elements)
    {
        Json array = Array();
        for (const T& element : elements)
        {
            array.Push(element);
        }
        return array;
    }

    /** Adds a member to an object. */
    Json& Add(const std::string& key, const Json& value);
    /** Adds all the members of another object. */
    Json& Merge(const Json& object);
    /** Adds an element to an array. */
    Json& Push(const Json& value);

    friend std::ostream& operator<<(std::ostream& stream, const Json& json);

  private:
    enum class Kind
    {
        PLAIN, //!< its text is JSON already
        STRING,
        ARRAY,
        OBJECT
    };

    std::string Write() const;

    Kind m_kind{Kind::PLAIN};
    std::string m_text{"null"};
    std::vector<std::pair<std::string, std::string>> m_parts; //!< keys, and values as JSON
};

} // namespace ns3::hopcast

#endif
