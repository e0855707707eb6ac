/* Taking a job off hold, to see when it could be done. */
#ifndef DFJSP_CORE_QUOTING_H
#define DFJSP_CORE_QUOTING_H

#include "core/base/host.h"
#include "core/model/shop.h"

/* A mould is quoted with its parts: the jobs on hold that it waits for are released with it. */
void release_with_parts(Host *host, Shop *shop, JobIx quoted);

#endif
