/* VARDATA, VARSIZE and their kin, which have a header of their own since PostgreSQL 16. */
#ifndef DFJSP_PG_VARLENA_H
#define DFJSP_PG_VARLENA_H

#if PG_VERSION_NUM >= 160000
#include "varatt.h"
#endif

#endif
