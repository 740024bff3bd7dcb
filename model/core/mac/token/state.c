/* SPDX-License-Identifier: GPL-2.0-only */
#include "mac/token/state.h"

#include <math.h>

hc_time hc_token_airtime(const hc_token *mac, double bits)
{
    return (hc_time)ceil(bits * (double)HC_SECONDS(1) / mac->config.bit_rate);
}

bool hc_token_has_time(const hc_token *mac, hc_time duration)
{
    return mac->node->now + duration + 2 * HC_TOKEN_MARGIN < mac->phase_start;
}

void hc_token_after(hc_token *mac, hc_time delay, void (*step)(hc_token *mac))
{
    mac->step = step;
    hc_timer_arm(&mac->step_timer, mac->node->now + delay);
}

void hc_token_rest(hc_token *mac)
{
    mac->step = NULL;
    hc_timer_cancel(&mac->step_timer);
}

void hc_token_tune(hc_token *mac, uint8_t code)
{
    if (code != mac->code)
        mac->node->host->radio.tune(mac->node->context, code);
    mac->code = code;
}

void hc_token_signal(hc_token *mac, hc_token_type type, hc_addr to)
{
    uint8_t bytes[HC_TOKEN_HEADER_MAX];
    hc_writer writer = HC_WRITER(bytes);
    hc_token_header_encode(&(hc_token_header){type, mac->node->address, 1, {to}, 0}, &writer);
    hc_emission emission = {.header = bytes,
                            .header_length = writer.length,
                            .to = to,
                            .duration = type == HC_TOKEN_ACK ? mac->ack_time : mac->token_time};
    mac->node->host->radio.transmit(mac->node->context, &emission);
}
