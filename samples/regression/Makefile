UHFTAP ?= uhftap
PYTHON ?= python3
POWER ?= 20

.PHONY: test
test:
	$(UHFTAP) replay good.pcapng -- $(PYTHON) count_tags.py --power $(POWER)
