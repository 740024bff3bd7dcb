/* SPDX-License-Identifier: GPL-2.0-only */
#include "mac/token/stations.h"

#include "mac/token/queue.h"

void hc_stations_relink(hc_token *mac)
{
    const hc_cluster_hello *own = &mac->clusters.own;
    hc_clusters_review(&mac->clusters);
    HC_EACH_STATION (s, mac) {
        bool was_linked = s->is_linked;
        s->is_pair = hc_clusters_is_pair(&mac->clusters, &s->neighbour);
        s->is_linked = false;
        for (size_t i = 0; i < own->head_count && !s->is_linked; i++)
            s->is_linked = hc_queue_may_reach(mac, s, own->heads[i].address);
        if (was_linked && !s->is_linked) {
            mac->node->host->radio.lose(mac->node->context, hc_station_address(s));
            hc_queue_flush(mac, s, HC_FRAME_FAILED);
        }
    }
}

void hc_stations_forget(hc_token *mac, hc_station *station)
{
    if (station->is_linked)
        mac->node->host->radio.lose(mac->node->context, hc_station_address(station));
    hc_queue_flush(mac, station, HC_FRAME_FAILED);
    hc_entry_remove(station);
    if (!mac->is_discovering)
        hc_stations_relink(mac);
}
