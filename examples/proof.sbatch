#!/bin/bash
# A proof that may need more time than one job has. It requeues itself until it is done.
#
#   sbatch proof.sbatch net.txt net
#
# Arguments: NETWORK NAME [OPTION...]. After each turn NAME.json.gz holds the best answer so far,
# and NAME.proof.gz its certificate. A job that is preempted or killed resumes from NAME.checkpoint.
#SBATCH --cpus-per-task=8
#SBATCH --time=4:00:00
#SBATCH --signal=USR1@120
#SBATCH --requeue
#SBATCH --open-mode=append
set -eu
network=$1 name=$2
shift 2

# Slurm signals the steps that srun starts, not this script.
srun --cpus-per-task="$SLURM_CPUS_PER_TASK" \
  modmax-solve "$network" --checkpoint "$name.checkpoint" --certificate "$name.proof.gz" "$@" \
  -o "$name.json.gz"

if modmax-bound "$name.json.gz" --json | grep -q '"stopped": "signal"'; then
  scontrol requeue "$SLURM_JOB_ID"
else
  modmax-verify "$name.json.gz" --certificate "$name.proof.gz" | modmax-bound
fi
