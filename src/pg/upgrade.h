/* The library's part in ALTER EXTENSION dfjsp UPDATE, and in the time before it. */
#ifndef DFJSP_PG_UPGRADE_H
#define DFJSP_PG_UPGRADE_H

/* Refuses to go on unless the database has this library's version. SPI must be connected. */
void require_upgraded(void);

#endif
