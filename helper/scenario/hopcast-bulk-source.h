// SPDX-License-Identifier: GPL-2.0-only
#ifndef HOPCAST_BULK_SOURCE_H
#define HOPCAST_BULK_SOURCE_H

#include "ns3/application.h"
#include "ns3/inet-socket-address.h"
#include "ns3/socket.h"

#include <memory>

namespace ns3::hopcast
{

/**
 * Sends over TCP as fast as it can. Unlike BulkSendApplication it connects again when TCP gives up,
 * so that a partition, or the want of a route at its start, does not end a flow for good.
 */
class BulkSource : public Application
{
  public:
    static TypeId GetTypeId();

    BulkSource(InetSocketAddress remote, uint32_t segmentSize, uint64_t segmentCount);

    /** Of its segments; 0 leaves IP's. */
    void SetTtl(uint8_t ttl);
    /** Takes its segments from a count that other sources take from too. */
    void ShareCount(std::shared_ptr<uint64_t> segmentsLeft);

  private:
    void StartApplication() override;
    void StopApplication() override;
    void DoDispose() override;
    Address GetRemote() const;
    void Connect();
    void Fill(Ptr<Socket> socket, uint32_t room);
    void TakeBackUnsent();
    void Retry(Ptr<Socket> socket);

    InetSocketAddress m_remote;
    uint32_t m_segmentSize;
    std::shared_ptr<uint64_t> m_segmentsLeft; //!< that no socket has been given
    uint8_t m_ttl{0};
    bool m_isSending{false};
    Ptr<Socket> m_socket;
};

} // namespace ns3::hopcast

#endif
