# From a folder of networks to one table, and a picture of each.
#
#   make -f examples/Makefile -j8 NETWORKS=my-networks OPTIONS='--time-limit 600'
#
# A search that was interrupted goes on from its checkpoint. So does one that ran out of time, when
# the time limit changes. A change to its network, or to the problem in OPTIONS, starts it afresh.

NETWORKS ?= networks
RESULTS ?= results
OPTIONS ?=

SHELL := bash
work := $(RESULTS)/work
names := $(notdir $(wildcard $(NETWORKS)/*))
documents := $(names:%=$(RESULTS)/%.json.gz)
pictures := $(names:%=$(RESULTS)/%.svg)

ifeq ($(names),)
$(error $(NETWORKS) holds no networks; name a folder with NETWORKS=FOLDER)
endif

# The options that say how long to search, and those that say what for. One thread each, since
# make -j fills the processors.
options := --threads 1 --time-limit 60 $(strip $(OPTIONS))
options := $(subst --threads ,--threads=,$(subst --time-limit ,--time-limit=,$(subst --gap ,--gap=,$(options))))
limits := $(lastword $(filter --time-limit=%,$(options))) $(filter --gap=%,$(options))
problem := $(filter-out --time-limit=% --gap=% --threads=% -v --verbose -q --quiet,$(options))
# Each problem has checkpoints of its own, so a slip in OPTIONS loses none.
key := $(firstword $(shell echo $(problem) | cksum))

.PHONY: all changed
.DELETE_ON_ERROR:

all: $(RESULTS)/table.tsv $(pictures)

# Documents hold no times, so that their bytes repeat. The last column adds up each one's runs.
$(RESULTS)/table.tsv: $(documents)
	set -o pipefail; modmax-bound --tsv $^ | LC_ALL=C awk -F '\t' ' \
	  NR == 1 { print $$0 "\tseconds"; next } \
	  { sum = 0; file = $$1; sub(/json.gz$$/, "seconds", file); \
	    while ((getline run < file) > 0) sum += run; close(file); print $$0 "\t" sum }' >$(work)/table
	mv $(work)/table $@

# Only a search without a proof keeps its checkpoint, so only that heeds a new limit.
unproved := $(foreach name,$(names),$(if $(wildcard $(work)/$(name).$(key).checkpoint),$(name)))
$(unproved:%=$(RESULTS)/%.json.gz): $(work)/limits

# After a signal the shell waits while the search saves itself. The checkpoint then holds all that
# the .partial file does. Ctrl-C reaches the search directly, but make's SIGTERM must be passed on.
$(documents): saved = $(work)/$*.$(key)
$(documents): $(RESULTS)/%.json.gz: $(NETWORKS)/% $(work)/problem | $(work)/limits
	@echo modmax-solve $< $(OPTIONS)
	@[ $(saved).checkpoint -nt $< ] || rm -f $(saved).checkpoint $(saved).seconds
	@trap wait INT; trap 'trap "" TERM; kill $$!; wait' TERM; \
	modmax-solve $< $(options) --checkpoint $(saved).checkpoint -o $@ & \
	LC_ALL=C; TIMEFORMAT=%2R; { time wait $$!; } 2>>$(saved).seconds; status=$$?; \
	rm -f $@.partial; exit $$status
	@cp $(saved).seconds $(RESULTS)/$*.seconds
	@if modmax-bound $@ --max-gap 0 &>/dev/null; then rm -f $(saved).checkpoint; fi

# With -o, an interruption would leave a .partial file.
$(pictures): $(RESULTS)/%.svg: $(RESULTS)/%.json.gz
	modmax-plot $< >$(work)/$*.svg
	@mv $(work)/$*.svg $@

# Each of these files holds the variable of its name, and is written only when that changes.
differs = $(shell printf '%s\n' $($(1)) | cmp -s - $(work)/$(1) || echo changed)
$(work)/limits: $(call differs,limits)
$(work)/problem: $(call differs,problem)
$(work)/limits $(work)/problem:
	@mkdir -p $(work); printf '%s\n' $($(@F)) >$@
