# Example alert rules for Prometheus. Have Prometheus scrape the [metrics] listener, under the job
# name "kombridge". The manual's monitoring.md describes the metrics.
groups:
  - name: kombridge
    rules:
      - alert: KombridgeDown
        expr: up{job="kombridge"} == 0
        for: 5m
        annotations:
          summary: The gateway does not answer, and mail waits in the mail server.
      - alert: KombridgeUnhealthy
        expr: kombridge_healthy == 0
        for: 10m
        annotations:
          summary: lyskomd is down or full, the store cannot be written, the import has stopped, the mailbox cannot be read, or the relay refuses the gateway. /healthz says which.
      - alert: KombridgeStoreDamaged
        expr: kombridge_store_damaged == 1
        annotations:
          summary: The database is damaged. kombridge check says what to do.
      - alert: KombridgeImportStalled
        expr: kombridge_import_stalled == 1
        for: 5m
        annotations:
          summary: Mail is waiting, and the import makes no progress. kombridge status names the first mail.
      - alert: KombridgeSetupBlamed
        expr: kombridge_setup_fault == 1
        annotations:
          summary: A mail server refuses mail because of this site's set-up, such as SPF or DKIM. kombridge status shows what it said.
      - alert: KombridgeConferenceNotFollowed
        expr: kombridge_conference_followed == 0
        for: 10m
        annotations:
          summary: Conference {{ $labels.conference }} cannot be read. kombridge status says why.
      - alert: KombridgeMailLeftInMailbox
        expr: kombridge_mailbox_left > 0
        annotations:
          summary: A mail could not be taken from the mailbox. kombridge status says why.
      - alert: KombridgeWorkSetAside
        expr: kombridge_set_aside > 0
        annotations:
          summary: A task has failed and is set aside, such as a text to export or a notice to send. See kombridge queue list.
      - alert: KombridgeImportStuck
        expr: kombridge_inbox_oldest_seconds > 900
        annotations:
          summary: Mail has waited for 15 minutes to become texts. See kombridge queue list.
      - alert: KombridgeExportBehind
        expr: min_over_time(kombridge_conference_lag_texts[15m]) > 0
        annotations:
          summary: Conference {{ $labels.conference }} has had texts waiting to be exported for 15 minutes.
      - alert: KombridgeRelayStuck
        expr: kombridge_outbox_oldest_seconds > 4 * 3600
        annotations:
          summary: Outgoing mail has waited for four hours. See kombridge queue list.
      - alert: KombridgeMailNeedsAttention
        expr: increase(kombridge_mails_total{event=~"held|failed"}[1h]) > 0
        annotations:
          summary: Mail has been held or has failed. See kombridge queue list.
