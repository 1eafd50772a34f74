# Progress bars would clutter the report.
withr::local_options(
  list(cli.progress_show_after = Inf),
  .local_envir = teardown_env()
)
