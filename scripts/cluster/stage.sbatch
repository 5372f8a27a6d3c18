#!/usr/bin/env bash
# Runs `exsa build ARGUMENT...` as a Slurm job; in a job array, for the task's shard. Shortly before
# the time limit the job goes back into the queue, and its next run resumes from the last checkpoint.
#SBATCH --cpus-per-task=8
#SBATCH --mem=8G
#SBATCH --time=4:00:00
#SBATCH --requeue
#SBATCH --signal=B:USR1@120
#SBATCH --open-mode=append
set -euo pipefail

# A time limit that is too short to reach a checkpoint must not keep the job going for ever.
MOST_RESTARTS=20

# shellcheck disable=SC2317  # The trap calls it.
requeue() {
  kill "$!" || true
  wait "$!" || true
  ((${SLURM_RESTART_COUNT:-0} < MOST_RESTARTS)) || exit 1
  # The last task of an array has the array's number, which alone would stand for all tasks.
  scontrol requeue "${SLURM_ARRAY_JOB_ID:-$SLURM_JOB_ID}${SLURM_ARRAY_TASK_ID:+_$SLURM_ARRAY_TASK_ID}"
  exit 1
}
trap requeue USR1

# Memory and threads follow the job. Bash runs a trap at once only while it is in `wait`.
exsa build ${SLURM_ARRAY_TASK_ID:+--shard "$SLURM_ARRAY_TASK_ID"} "$@" &
wait "$!"
