# The profile for Snakemake 8 and later, which need snakemake-executor-plugin-cluster-generic.
# Choose a partition and an account with SBATCH_PARTITION and SBATCH_ACCOUNT.
executor: cluster-generic
cluster-generic-submit-cmd: >-
  mkdir -p logs &&
  sbatch --parsable --job-name=exsa-{rule} --output=logs/slurm-%j.log
  --cpus-per-task={threads} --mem={resources.mem_mb} --time={resources.runtime}
# The controller forgets a job minutes after its end, and not every cluster keeps accounts. A job
# counts as lost only if the controller is there to say so.
cluster-generic-status-cmd: |-
  status() {
    state=$(squeue --noheader --states=all --format=%T --jobs="$1" 2>/dev/null)
    [ "$state" ] || state=$(sacct -nXP --format=State --jobs="$1" 2>/dev/null)
    case $state in
      COMPLETED) echo success ;;
      *FAIL* | CANCELLED* | DEADLINE | OUT_OF_MEMORY | PREEMPTED | TIMEOUT) echo failed ;;
      '') scontrol ping >/dev/null 2>&1 && echo failed || echo running ;;
      *) echo running ;;
    esac
  }
  status
cluster-generic-cancel-cmd: scancel
default-resources:
  - runtime=240
jobs: 100
max-status-checks-per-second: 1
latency-wait: 60
# A job that is killed, or that runs out of time, goes on from its last checkpoint.
retries: 3
rerun-incomplete: true
