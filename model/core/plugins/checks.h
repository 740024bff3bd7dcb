/* SPDX-License-Identifier: GPL-2.0-only */
/* What a plug-in's definitions must satisfy. Each check writes its reason when it fails. */
#ifndef HC_PLUGINS_CHECKS_H
#define HC_PLUGINS_CHECKS_H

#include "plugins/entry.h"

#include <stdio.h>

/* Takes a format as printf does, and is false. */
#define HC_REFUSE(refusal, ...)                                                                    \
    ((void)snprintf((refusal)->text, sizeof(refusal)->text, __VA_ARGS__), false)

bool hc_check_name(const char *name, hc_refusal *refusal);
bool hc_check_behaviour(const hc_protocol *protocol, hc_refusal *refusal);
bool hc_check_variant(const hc_variant *variant, const hc_protocol *base, hc_refusal *refusal);

/* These two are for the protocol of an entry. */
bool hc_check_info(const hc_protocol_info *info, hc_refusal *refusal);
bool hc_check_params(const hc_protocol *protocol, hc_refusal *refusal);

#endif
