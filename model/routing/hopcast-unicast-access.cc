// SPDX-License-Identifier: GPL-2.0-only
#include "hopcast-unicast-access.h"

#include "ns3/hopcast-warnings.h"

namespace ns3::hopcast
{

void
UnicastAccess::WarnOfLimits(const std::string& above,
                            const Ipv4InterfaceAddress& address,
                            AddressAge age) const
{
    const std::pair<bool, const char*> cases[] = {
        {needsSubnet && address.GetMask() == Ipv4Mask::GetOnes(), "a /32 address, and may crash"},
        {needsEarlyAddress && age == AddressAge::LATE,
         "an interface that is added after the start"},
        {needsFixedAddress && age == AddressAge::CHANGED, "an address that changes, and may crash"},
    };
    for (const auto& [holds, cause] : cases)
    {
        if (holds)
        {
            Warn(
                name + " under " + above + " cannot work with " + cause +
                ". What relies on its routes is lost. Give SetUnicast one of hopcast's protocols.");
        }
    }
}

} // namespace ns3::hopcast
