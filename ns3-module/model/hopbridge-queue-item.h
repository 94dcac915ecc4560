// SPDX-License-Identifier: BSD-3-Clause

#ifndef HOPBRIDGE_QUEUE_ITEM_H
#define HOPBRIDGE_QUEUE_ITEM_H

#include "hopbridge-datagram.h"

#include "ns3/queue-item.h"

namespace ns3::hopbridge
{

/**
 * A frame in a queue disc. The queue disc sees the flow, priority and ECN bits of the IP packet
 * inside.
 *
 * The item's packet is empty until the frame leaves the queue. Otherwise FlowMonitor would count a
 * packet as lost when the queue drops any one copy of it.
 */
class QueuedFrame : public QueueDiscItem
{
  public:
    QueuedFrame(const Address& to, FrameHeader header, const FrameTag& tag, Datagram payload);

    uint32_t GetSize() const override;
    void AddHeader() override;
    bool Mark() override;
    uint32_t Hash(uint32_t perturbation) const override;
    bool GetUint8Value(Uint8Values field, uint8_t& value) const override;

    const FrameTag& GetTag() const;

  private:
    FrameHeader m_header;
    FrameTag m_tag;
    Datagram m_payload;
    bool m_assembled{false};
};

} // namespace ns3::hopbridge

#endif // HOPBRIDGE_QUEUE_ITEM_H
