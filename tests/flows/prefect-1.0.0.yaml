# Deploys the weekly plan and the backfill to a Prefect work pool:
#
#   prefect work-pool create milkrun --type process
#   prefect deploy --all
#   prefect worker start --pool milkrun
#
# The schedule and its time zone come from milkrun.toml, so deploy again after changing them.
name: milkrun

build:
  - milkrun.deployments.read_project:
      id: settings
      project: data

pull:
  - prefect.deployments.steps.set_working_directory:
      directory: "{{ settings.folder }}"

# `paused: false` undoes the pause that a stopped `milkrun serve` leaves on deployments of these names.
deployments:
  - name: weekly
    description: Plans next week's deliveries.
    entrypoint: milkrun.deployments:plan
    parameters:
      project: .
      week: next
    schedules:
      - cron: "{{ settings.schedule }}"
        timezone: "{{ settings.timezone }}"
    paused: false
    work_pool:
      name: milkrun

  - name: history
    description: Plans every week that is new or has changed.
    entrypoint: milkrun.deployments:backfill
    parameters:
      project: .
    schedules: []
    paused: false
    work_pool:
      name: milkrun
