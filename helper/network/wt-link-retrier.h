#ifndef WT_LINK_RETRIER_H
#define WT_LINK_RETRIER_H

#include "ns3/point-to-point-net-device.h"

namespace ns3::wt
{

/** Selective repeat at one end of a point-to-point link. SetLinkRetries installs it. */
class LinkRetrier : public SimpleRefCount<LinkRetrier>
{
  public:
    /** Gives the device a drop-tail queue of the same size, in which retries go first. */
    LinkRetrier(Ptr<PointToPointNetDevice> transmitter, uint32_t limit);

    /** Sends a failed frame again after the link's delay. False if it has had its retries. */
    bool Retry(Ptr<const Packet> frame);

  private:
    class RetryQueue;

    void Resend(Ptr<Packet> frame);

    // Not owned: the devices of a link hold each other's retriers.
    PointToPointNetDevice* m_transmitter;
    RetryQueue* m_queue;
    uint32_t m_limit;
};

} // namespace ns3::wt

#endif
