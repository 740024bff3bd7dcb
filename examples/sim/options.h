// SPDX-License-Identifier: GPL-2.0-only
#ifndef HOPCAST_OPTIONS_H
#define HOPCAST_OPTIONS_H

#include "option.h"

#include <map>
#include <set>
#include <stdexcept>
#include <string>
#include <vector>

namespace ns3::hopcast::sim
{

/** The exit status after a wrong option or file. */
constexpr int WRONG_INPUT = 2;

/** Runs a step, and puts the option that it concerns in front of any complaint. */
template <typename Step>
auto
Concerning(const std::string& option, Step step)
try
{
    return step();
}

catch (const std::invalid_argument& error)
{
    throw std::invalid_argument("--" + option + ": " + error.what());
}

/** The trimmed parts between separators; none for an empty text. */
std::vector<std::string> SplitList(const std::string& text, char separator = ',');

/** The command line of hopcast-sim. A wrong one throws std::invalid_argument. */
class Options
{
  public:
    Options(int argc, char* argv[]);

    bool Flag(const std::string& name) const;
    uint32_t Count(const std::string& name) const;
    double Number(const std::string& name) const;
    const std::string& Text(const std::string& name) const;

    /** Of an option, or of an attribute of ns-3. */
    bool WasGiven(const std::string& name) const;
    /** The full names of the attributes that were given. */
    std::vector<std::string> GetAttributeNames() const;
    /** Records the value that an option has come to, given the others. */
    void Resolve(const std::string& name, const Option::Value& value);

    /** Resolves an option that was not given. */
    void Default(const std::string& name, const Option::Value& value);

    /** Every option, and the attributes of ns-3 that were set. */
    Json ToJson() const;

  private:
    const Option& Find(const std::string& name) const;
    bool Parse(std::string name, std::string text);
    /** Deals with an argument that is none of ours. False if it is for ns-3's CommandLine. */
    bool TakeForeign(const std::string& name, const std::string& text);

    std::vector<Option> m_options;
    std::set<std::string> m_given;
    std::map<std::string, std::string> m_attributes;
};

} // namespace ns3::hopcast::sim

#endif
