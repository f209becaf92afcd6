groups:
  - name: vaiven
    rules:
      - alert: VaivenSiloDown
        expr: up{job="vaiven"} == 0
        for: 1m
        labels: { severity: warning }
        annotations:
          summary: "Silo {{ $labels.instance }} cannot be scraped. It is down, or Prometheus lacks a token."

      - alert: VaivenEngineUnavailable
        expr: up{job="vaiven"} == 1 unless on (instance) vaiven_silos
        for: 1m
        labels: { severity: critical }
        annotations:
          summary: "Silo {{ $labels.instance }} runs, but cannot reach its database or the other silos."

      - alert: VaivenQuestionsFailing
        expr: >
          sum(rate(vaiven_query_duration_seconds_count{outcome="failed"}[5m]))
          / sum(rate(vaiven_query_duration_seconds_count[5m])) > 0.05
        for: 5m
        labels: { severity: critical }
        annotations:
          summary: "{{ $value | humanizePercentage }} of questions fail."

      - alert: VaivenIngestSlow
        expr: histogram_quantile(0.95, sum by (le, stream) (rate(vaiven_ingest_duration_seconds_bucket[5m]))) > 5
        for: 10m
        labels: { severity: warning }
        annotations:
          summary: "Batches of {{ $labels.stream }} take {{ $value | humanizeDuration }} to become durable. Check the disks."

      - alert: VaivenMostRowsRejected
        expr: >
          sum by (stream) (rate(vaiven_rows_total{outcome="rejected"}[10m]))
          / sum by (stream) (rate(vaiven_rows_total[10m])) > 0.5
        for: 10m
        labels: { severity: warning }
        annotations:
          summary: "Most {{ $labels.stream }} are rejected. \"vaiven rejects\" says why."

      # Only a feed that was live an hour ago, so that a dataset of history never fires.
      - alert: VaivenFeedStalled
        expr: >
          min by (dataset, stream) (vaiven_data_lag_seconds) > 900
          and min by (dataset, stream) (min_over_time(vaiven_data_lag_seconds[1h])) < 300
        labels: { severity: warning }
        annotations:
          summary: "The newest {{ $labels.stream }} of {{ $labels.dataset }} are {{ $value | humanizeDuration }} old."

      - alert: VaivenReceiverBehind
        expr: max by (dataset) (vaiven_outbox_age_seconds) > 600
        labels: { severity: warning }
        annotations:
          summary: "Messages of {{ $labels.dataset }} have waited {{ $value | humanizeDuration }}. \"vaiven settings show\" names the receiver."

      - alert: VaivenJournalBacklog
        expr: max(vaiven_journal_rows) > 5e6
        for: 30m
        labels: { severity: warning }
        annotations:
          summary: "{{ $value | humanize }} rows wait in the journal. Check that the history folder can be written."

      - alert: VaivenOverloaded
        expr: sum by (instance) (rate(http_server_request_duration_seconds_count{job="vaiven", http_response_status_code="429"}[5m])) > 1
        for: 10m
        labels: { severity: warning }
        annotations:
          summary: "Silo {{ $labels.instance }} keeps turning requests away. Spread them, or add a silo."
