// SPDX-License-Identifier: GPL-2.0-only
#ifndef HOPCAST_SIM_GUEST_H
#define HOPCAST_SIM_GUEST_H

#include <string>

namespace ns3::hopcast::sim
{

/** While it lives, what anyone's code prints goes to standard error, and a crash is explained. */
class Guest
{
  public:
    /** After a crash's line the program ends with `status` or, if that is 0, by the signal. */
    explicit Guest(const std::string& crashLine, int status = 0);
    ~Guest();

    Guest(const Guest&) = delete;
    Guest& operator=(const Guest&) = delete;

  private:
    int m_output;
};

} // namespace ns3::hopcast::sim

#endif
