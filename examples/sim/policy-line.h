// SPDX-License-Identifier: GPL-2.0-only
#ifndef HOPCAST_SIM_POLICY_LINE_H
#define HOPCAST_SIM_POLICY_LINE_H

#include <optional>
#include <string>
#include <sys/types.h>

namespace ns3::hopcast::sim
{

/**
 * The two pipes to the program that chooses. For a Python file it starts that program, which does
 * not outlive it. For `pipes:IN:OUT` it takes the descriptors that the simulator has inherited.
 */
class PolicyLine
{
  public:
    /** Throws std::invalid_argument if the file cannot be read or the pipes are not open. */
    static void Check(const std::string& policy);
    static bool IsInherited(const std::string& policy);

    explicit PolicyLine(const std::string& policy);
    ~PolicyLine();

    PolicyLine(const PolicyLine&) = delete;
    PolicyLine& operator=(const PolicyLine&) = delete;

    /** Each fails once the other end has gone. */
    bool Send(const std::string& bytes) const;
    std::optional<int32_t> Receive() const;

    /** Ends the line. False if a program that it has started has failed. */
    bool Close();

  private:
    void StartPython(const std::string& file);

    int m_in{-1};
    int m_out{-1};
    pid_t m_child{0};
};

} // namespace ns3::hopcast::sim

#endif
