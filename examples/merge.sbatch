#!/bin/bash
# Combines what array.sbatch found, with the .partial answers of any search that was cancelled.
#
# Arguments: FOLDER DOCUMENT.
#SBATCH --time=10
set -eu

modmax-merge "$1"/seed-*.json.gz* -o "$2"
modmax-bound "$2"
