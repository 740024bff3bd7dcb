// SPDX-License-Identifier: GPL-2.0-only
/* How the Ledger gives each missing delivery a cause. */
#include "hopcast-ledger.h"

#include "ns3/hopcast-core.h"

#include <string_view>

namespace ns3::hopcast
{

void
Ledger::NoteDropped(uint64_t uid, const char* reason)
{
    if (Record* record = Find(uid))
    {
        record->dropReason = reason;
        NoteProgress(*record, 0);
    }
    else
    {
        m_lastUnknownDrop = {uid, reason};
    }
}

void
Ledger::NoteFailure(uint64_t uid, bool isOutOfRange)
{
    if (Record* record = Find(uid))
    {
        record->hasMetBrokenLink = isOutOfRange;
    }
}

void
Ledger::NoteEarshot(Record& record, uint32_t sender) const
{
    if (!record.group)
    {
        return;
    }
    for (Receiver& receiver : record.receivers)
    {
        receiver.wasInEarshot =
            receiver.isServed || receiver.wasInEarshot || m_oracle.IsLinked(sender, receiver.node);
    }
}

const char*
Ledger::Record::FindCause(const Receiver& receiver) const
{
    if (receiver.wasInEarshot)
    {
        return losses::UNHEARD;
    }
    if (!dropReason)
    {
        return drops::UNTRACED;
    }
    bool hasFailed = std::string_view(dropReason) == hc_drop_reason_name(HC_DROP_LINK_FAILURE);
    return hasFailed && hasMetBrokenLink ? losses::BROKEN_LINK : dropReason;
}

void
Ledger::Record::CountLosses(Results& results) const
{
    for (const Receiver& receiver : receivers)
    {
        if (!receiver.isServed)
        {
            results.drops[dropReason ? dropReason : drops::UNTRACED]++;
        }
        if (!receiver.isServed && receiver.shortestHops)
        {
            results.losses[FindCause(receiver)]++;
        }
    }
}

} // namespace ns3::hopcast
