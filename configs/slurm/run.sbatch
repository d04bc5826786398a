#!/bin/bash
# sbatch configs/slurm/run.sbatch sample network.tsv -n 1000 -o nulls
#
# Runs sample, compare or mixing on one node. The job goes back into the queue
# when it is pre-empted or out of time, and goes on from its folder until it is
# done. Give it 5 minutes or more.
#
#SBATCH --job-name=switchyard
#SBATCH --cpus-per-task=16
#SBATCH --mem=16G
#SBATCH --time=04:00:00
#SBATCH --requeue
#SBATCH --open-mode=append
#SBATCH --signal=USR1@120
set -u

if ! printf '%s\n' "$@" | grep -Eq '^(-q?o|--output(=|$))'; then
  echo "give a command with -o DIR: without a folder, each allocation would start again" >&2
  exit 2
fi
[[ ${SLURM_JOB_ID-} ]] || exec switchyard "$@"

# One task's SLURM_JOB_ID also names a whole array.
job=${SLURM_ARRAY_JOB_ID:-$SLURM_JOB_ID}${SLURM_ARRAY_TASK_ID:+_$SLURM_ARRAY_TASK_ID}

trap '' TERM # outlive the last checkpoint
# The time limit's warning and a pre-emption's first SIGTERM go only to job steps.
srun --nodes=1 --ntasks=1 --cpus-per-task="${SLURM_CPUS_PER_TASK:-$SLURM_CPUS_ON_NODE}" --export=ALL switchyard "$@" && exit 0
code=$?

case $code/$(squeue -h -j "$job" -o '%T %r') in
  143/RUNNING* | *TimeLimit) ;;
  *) exit "$code" ;; # failed, cancelled, which a requeue would undo, or requeued by Slurm
esac
echo "told to stop: requeueing job $job" >&2
scontrol requeue "$job" && exit 0
echo "Slurm did not requeue job $job: submit it again to go on" >&2
exit 75
