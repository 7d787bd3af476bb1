# From a folder of networks to one table, and a picture of each.
#
#   make -f examples/Makefile -j8 NETWORKS=my-networks OPTIONS='--time-limit 600'
#
# An interrupted run leaves NAME.json.gz.partial, never the target, so the next make redoes it.

NETWORKS ?= networks
RESULTS ?= results
OPTIONS ?= --time-limit 60

names := $(notdir $(wildcard $(NETWORKS)/*))
documents := $(names:%=$(RESULTS)/%.json.gz)
pictures := $(names:%=$(RESULTS)/%.svg)

ifeq ($(names),)
$(error $(NETWORKS) holds no networks; name a folder with NETWORKS=FOLDER)
endif

.PHONY: all
.DELETE_ON_ERROR:

all: $(RESULTS)/table.tsv $(pictures)

$(RESULTS)/table.tsv: $(documents)
	modmax-bound --tsv $^ -o $@

# One thread each, since make -j fills the processors.
$(documents): $(RESULTS)/%.json.gz: $(NETWORKS)/% | $(RESULTS)
	modmax-solve $< --threads 1 $(OPTIONS) -o $@

$(pictures): %.svg: %.json.gz
	modmax-plot $< -o $@

$(RESULTS):
	mkdir -p $@
