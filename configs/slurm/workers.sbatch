#!/bin/bash
# sbatch configs/slurm/workers.sbatch DIR/worker.json
#
# Each worker takes its cores, its memory and its deadline from Slurm. Allow
# about 50 bytes for each edge of the graph, for every chain to run at once.
#
#SBATCH --job-name=switchyard-worker
#SBATCH --array=1-20
#SBATCH --cpus-per-task=16
#SBATCH --mem=16G
#SBATCH --time=04:00:00
#SBATCH --requeue
#SBATCH --open-mode=append
# Slurm before 23.02 does not tell a job its deadline, so ask for a warning.
# Without B: the signal would skip this script.
#SBATCH --signal=B:USR1@120
set -euo pipefail

# exec lets Slurm's signals reach Switchyard, and not just this shell.
exec switchyard worker --access "${1:?give the path of worker.json}" --idle-timeout "${SWITCHYARD_IDLE_TIMEOUT:-10m}"
