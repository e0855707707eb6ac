# Objects fit only the server whose headers they were compiled with, so another PG_CONFIG rebuilds
# them. The stamp is written only when it would change.

SERVER = $(VERSION) $(includedir_server)
STAMPED_SERVER := $(shell cat build/server.stamp 2>/dev/null)

$(OBJS) $(addprefix build/strict/,$(OBJS)): build/server.stamp

.PHONY: another-server
build/server.stamp: $(if $(filter-out $(STAMPED_SERVER),$(SERVER)),another-server)
	@mkdir -p $(@D)
	@echo '$(SERVER)' > $@
