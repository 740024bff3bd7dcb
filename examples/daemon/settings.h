/* SPDX-License-Identifier: GPL-2.0-only */
/* Reads --set. */
#ifndef HCD_SETTINGS_H
#define HCD_SETTINGS_H

#include "protocols.h"

/* Of the form Name=value,Unicast.Name=value. It ends the program with one line if one is wrong. */
void hcd_settings_apply(hcd_protocols *protocols, const char *settings);

#endif
