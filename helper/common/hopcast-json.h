// SPDX-License-Identifier: GPL-2.0-only
#ifndef HOPCAST_JSON_H
#define HOPCAST_JSON_H

#include <cstdint>
#include <memory>
#include <optional>
#include <ostream>
#include <string>
#include <type_traits>
#include <vector>

namespace ns3::hopcast
{

/** A value of RapidJSON, whose headers a script thus does not need. Keys keep their order. */
class Json
{
  public:
    /** null */
    Json();
    Json(bool value);
    /** A number that is not finite becomes null. */
    Json(double value);
    Json(int64_t value);
    Json(uint64_t value);
    Json(const std::string& text);
    Json(const char* text);

    template <typename T, typename = std::enable_if_t<std::is_integral_v<T>>>
    Json(T value)
        : Json(std::conditional_t<std::is_signed_v<T>, int64_t, uint64_t>{value})
    {
    }

    template <typename T>
    Json(const std::optional<T>& value)
        : Json(value ? Json(*value) : Json())
    {
    }

    Json(const Json& other);
    Json(Json&& other) noexcept;
    Json& operator=(Json other) noexcept;
    ~Json();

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
    Json& Add(const std::string& key, Json value);
    /** Adds all the members of another object. */
    Json& Merge(Json object);
    /** Adds an element to an array. */
    Json& Push(Json value);

    /** Prints it on one line. */
    friend std::ostream& operator<<(std::ostream& stream, const Json& json);

  private:
    struct Value;

    std::unique_ptr<Value> m_value;
};

} // namespace ns3::hopcast

#endif
