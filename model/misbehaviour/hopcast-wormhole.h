// SPDX-License-Identifier: GPL-2.0-only
#ifndef HOPCAST_WORMHOLE_H
#define HOPCAST_WORMHOLE_H

#include "ns3/hopcast-misbehaviour.h"

namespace ns3::hopcast
{

/** One of two nodes that have a link of their own, off the air, and so pass for neighbours. */
class Wormhole : public Misbehaviour
{
  public:
    /** Both must have been installed. */
    static void Join(Wormhole& a, Wormhole& b);

  private:
    void Send(const Frame& frame) override;
    void Hear(const Frame& frame, Mac48Address sender, bool isOverheard) override;
    bool MayDrop() const override;
    void Emerge(const Frame& frame);
    void Meet(Wormhole& partner);
    bool IsOn() const;

    Wormhole* m_partner{nullptr};
    bool m_isEmerging{false};
};

} // namespace ns3::hopcast

#endif
