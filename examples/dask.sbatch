#!/bin/bash
# One proof across several nodes, on a Dask cluster that lives as long as the job.
#
#   sbatch dask.sbatch net.txt net
#
# Arguments: NETWORK NAME [OPTION...]. The working folder must be shared by the nodes. Set INTERFACE
# to the network interface between them, such as ib0, if it is not the default one.
#SBATCH --nodes=4
#SBATCH --ntasks-per-node=1
#SBATCH --cpus-per-task=16
#SBATCH --time=4:00:00
#SBATCH --signal=B:USR1@120
set -eu
network=$1 name=$2
shift 2

private=$(mktemp -d "$PWD/dask.XXXXXX")
trap 'kill $(jobs -p) 2>/dev/null || true; wait; rm -r "$private"' EXIT

# A Dask port runs any code that it is sent, so admit only those who can read this job's key.
openssl req -x509 -newkey rsa:2048 -nodes -days 30 -subj /CN=modmax \
  -keyout "$private/key.pem" -out "$private/cert.pem" 2>/dev/null
export DASK_DISTRIBUTED__COMM__REQUIRE_ENCRYPTION=True
export DASK_DISTRIBUTED__COMM__TLS__CA_FILE="$private/cert.pem"
for role in SCHEDULER WORKER CLIENT; do
  export "DASK_DISTRIBUTED__COMM__TLS__${role}__CERT=$private/cert.pem"
  export "DASK_DISTRIBUTED__COMM__TLS__${role}__KEY=$private/key.pem"
done

cluster=(--scheduler-file "$private/scheduler.json" --protocol tls)
cluster+=(--no-dashboard --dashboard-address 127.0.0.1:0 ${INTERFACE:+--interface "$INTERFACE"})
dask scheduler "${cluster[@]}" --port 0 &
until [ -s "$private/scheduler.json" ]; do kill -0 $! && sleep 1 || exit 3; done
srun --cpus-per-task="$SLURM_CPUS_PER_TASK" \
  dask worker "${cluster[@]}" --nworkers "$SLURM_CPUS_PER_TASK" --nthreads 1 &

# With B: above, Slurm warns this script alone, and the workers live until the answer is written.
modmax-solve "$network" --scheduler "$private/scheduler.json" \
  --checkpoint "$name.checkpoint" --certificate "$name.proof.gz" "$@" -o "$name.json.gz" &
solver=$!
trap 'kill -USR1 $solver; wait $solver; exit' USR1
wait $solver
