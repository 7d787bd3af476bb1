#!/bin/bash
# One network searched from several seeds, whose answers merge.sbatch combines.
#
#   job=$(sbatch --parsable array.sbatch net.txt seeds)
#   sbatch --dependency=afterany:$job merge.sbatch seeds best.json.gz
#
# Arguments: NETWORK FOLDER [OPTION...]. A minute before its time is up, Slurm tells each search to
# write what it has.
#SBATCH --array=1-8
#SBATCH --cpus-per-task=2
#SBATCH --time=30
#SBATCH --signal=USR1@60
set -eu
network=$1 folder=$2
shift 2

mkdir -p "$folder"
srun --cpus-per-task="$SLURM_CPUS_PER_TASK" \
  modmax-solve "$network" --seed "$SLURM_ARRAY_TASK_ID" --time-limit 0 "$@" \
  -o "$folder/seed-$SLURM_ARRAY_TASK_ID.json.gz"
