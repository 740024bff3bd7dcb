/* SPDX-License-Identifier: GPL-2.0-only */
#include "hopcast-registry.h"

const char *hc_drop_reason_name(hc_drop_reason reason)
{
    static const char *const names[HC_DROP_REASON_COUNT] = {
        [HC_DROP_NO_ROUTE] = "noRoute",
        [HC_DROP_LINK_FAILURE] = "linkFailure",
        [HC_DROP_BUFFER_FULL] = "bufferFull",
        [HC_DROP_BUFFER_TIMEOUT] = "bufferTimeout",
        [HC_DROP_TTL_EXPIRED] = "ttlExpired",
        [HC_DROP_NO_MEMORY] = "noMemory",
        [HC_DROP_INTERFACE_DOWN] = "interfaceDown",
        [HC_DROP_NOT_NEEDED] = "notNeeded",
        [HC_DROP_LOOP] = "loop",
    };
    return names[reason];
}

const char *hc_event_name(hc_event event)
{
    static const char *const names[HC_EVENT_COUNT] = {
        [HC_EVENT_TABLE_OVERFLOW] = "tableOverflow",
        [HC_EVENT_NO_MEMORY] = "noMemory",
        [HC_EVENT_MALFORMED_MESSAGE] = "malformedMessage",
        [HC_EVENT_ROUTE_REQUESTED] = "routeRequested",
        [HC_EVENT_ROUTE_FOUND] = "routeFound",
        [HC_EVENT_ROUTE_BROKEN] = "routeBroken",
        [HC_EVENT_CONGESTION] = "congestion",
        [HC_EVENT_LOCAL_REPAIR] = "localRepair",
        [HC_EVENT_MEMBER_REPAIR] = "memberRepair",
        [HC_EVENT_FLOOD_MODE] = "floodMode",
        [HC_EVENT_LEADER_ELECTED] = "leaderElected",
        [HC_EVENT_TREES_MERGED] = "treesMerged",
        [HC_EVENT_LANDMARK_ELECTED] = "landmarkElected",
        [HC_EVENT_DIRECTION_USED] = "directionUsed",
        [HC_EVENT_HEAD_CHANGED] = "headChanged",
        [HC_EVENT_CODE_CHANGED] = "codeChanged",
        [HC_EVENT_TOKEN_LOST] = "tokenLost",
        [HC_EVENT_JOIN_ISSUED] = "joinIssued",
        [HC_EVENT_JOIN_ANSWERED] = "joinAnswered",
        [HC_EVENT_GRAFT_SOUGHT] = "graftSought",
        [HC_EVENT_GRAFTED] = "grafted",
        [HC_EVENT_RECONFIGURATION] = "reconfiguration",
        [HC_EVENT_LOOP_REMOVED] = "loopRemoved",
        [HC_EVENT_PATH_SWITCHED] = "pathSwitched",
        [HC_EVENT_GATEWAY_CHOSEN] = "gatewayChosen",
        [HC_EVENT_GRAFT_ABANDONED] = "graftAbandoned",
        [HC_EVENT_ONE_WAY_LINK] = "oneWayLink",
        [HC_EVENT_DUPLICATE_DISCARDED] = "duplicateDiscarded",
        [HC_EVENT_ACCUSATION] = "accusation",
    };
    return event < HC_EVENT_COUNT ? names[event] : "unnamedEvent";
}

const char *hc_protocol_event_name(const hc_protocol *protocol, hc_event event)
{
    const char *const *name = hc_protocol_describe(protocol)->events;
    for (unsigned own = HC_EVENT_FIRST_OWN; name && *name; name++, own++)
        if (own == event)
            return *name;
    return hc_event_name(event);
}
