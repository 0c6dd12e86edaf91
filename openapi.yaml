info:
  description: 'Short-term electric load forecasting: create a series, upload its load and weather, train a model, ask for
    forecasts.


    Times are RFC 3339, and replies use the series'' zone. In a request, a bare date means local midnight. An interval is

    named by its start, and ranges are half-open. A load value is the average power over its interval. Errors are

    `application/problem+json`, with a stable `code`.'
  title: Clearload
  version: '1'
paths:
  /v1/series:
    get:
      parameters:
      - in: query
        name: limit
        description: The most items on a page.
        schema:
          type: integer
          default: 100
          minimum: 1
          maximum: 1000
        required: false
      - in: query
        name: cursor
        description: Set by the previous page's `next`.
        schema:
          type: string
        required: false
      - in: query
        name: tag
        description: Only the series with this tag.
        schema:
          type: string
        required: false
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/SeriesList'
        '401':
          $ref: '#/components/responses/UNAUTHORIZED'
        '403':
          $ref: '#/components/responses/FORBIDDEN'
        '422':
          $ref: '#/components/responses/UNPROCESSABLE_CONTENT'
        '503':
          $ref: '#/components/responses/SERVICE_UNAVAILABLE'
        default:
          $ref: '#/components/responses/DEFAULT_ERROR'
      summary: List the series, by id
      tags:
      - Series
      operationId: list_series
      security:
      - key:
        - read
      description: 'Role: `read`.'
    post:
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/SetupReport'
        '401':
          $ref: '#/components/responses/UNAUTHORIZED'
        '403':
          $ref: '#/components/responses/FORBIDDEN'
        '422':
          $ref: '#/components/responses/UNPROCESSABLE_CONTENT'
        '503':
          $ref: '#/components/responses/SERVICE_UNAVAILABLE'
        default:
          $ref: '#/components/responses/DEFAULT_ERROR'
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/Setup'
            example:
              series:
              - id: east
                timezone: America/New_York
                tags:
                - zones
      summary: Create or update many series, and their stations
      description: 'Each is set as by PUT, and they may name each other in any order. All are stored or none, and sending
        the same again

        changes nothing. A series that is not listed is left alone.


        Role: `write`.'
      tags:
      - Many series
      operationId: set_up_many
      security:
      - key:
        - write
  /v1/series/{series_id}:
    put:
      responses:
        '200':
          description: Updated
          headers:
            ETag:
              description: Of its settings, for If-Match.
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Series'
        '201':
          description: Created
          headers:
            ETag:
              description: Of its settings, for If-Match.
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Series'
        '401':
          $ref: '#/components/responses/UNAUTHORIZED'
        '403':
          $ref: '#/components/responses/FORBIDDEN'
        '412':
          $ref: '#/components/responses/PRECONDITION_FAILED'
        '422':
          $ref: '#/components/responses/UNPROCESSABLE_CONTENT'
        '503':
          $ref: '#/components/responses/SERVICE_UNAVAILABLE'
        default:
          $ref: '#/components/responses/DEFAULT_ERROR'
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/SeriesSettings'
            example:
              timezone: America/New_York
              country: US
      summary: Create or update a series
      description: 'A setting that is left out takes its default. A change that would alter the meaning of stored data is
        a 409.


        Role: `write`.'
      tags:
      - Series
      parameters:
      - in: path
        name: series_id
        schema:
          type: string
          pattern: ^[A-Za-z0-9][A-Za-z0-9._-]{0,99}$
        example: north
        required: true
      operationId: put_series
      security:
      - key:
        - write
    parameters:
    - in: path
      name: series_id
      schema:
        type: string
        pattern: ^[A-Za-z0-9][A-Za-z0-9._-]{0,99}$
      example: synthetic-demo
      required: true
    get:
      responses:
        '200':
          description: OK
          headers:
            ETag:
              description: Of its settings, for If-Match.
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Series'
        '401':
          $ref: '#/components/responses/UNAUTHORIZED'
        '403':
          $ref: '#/components/responses/FORBIDDEN'
        '503':
          $ref: '#/components/responses/SERVICE_UNAVAILABLE'
        default:
          $ref: '#/components/responses/DEFAULT_ERROR'
      summary: Show a series' settings, data span and active models
      tags:
      - Series
      operationId: get_series
      security:
      - key:
        - read
      description: 'Role: `read`.'
    delete:
      responses:
        '204':
          description: No Content
        '401':
          $ref: '#/components/responses/UNAUTHORIZED'
        '403':
          $ref: '#/components/responses/FORBIDDEN'
        '412':
          $ref: '#/components/responses/PRECONDITION_FAILED'
        '503':
          $ref: '#/components/responses/SERVICE_UNAVAILABLE'
        default:
          $ref: '#/components/responses/DEFAULT_ERROR'
      summary: Delete a series with its data, models and backtests, and cancel its jobs
      description: 'While a total names it in `members`, this is a 409 that lists those totals. It drops out of any `like`.


        Role: `admin`.'
      tags:
      - Series
      parameters:
      - in: path
        name: series_id
        schema:
          type: string
          pattern: ^[A-Za-z0-9][A-Za-z0-9._-]{0,99}$
        example: north
        required: true
      operationId: delete_series
      security:
      - key:
        - admin
  /v1/series/{series_id}/observations:
    post:
      parameters:
      - in: query
        name: timestamp_column
        description: The column that holds the time.
        schema:
          type: string
        required: false
      - in: query
        name: temperature_column
        description: The column that holds the temperature.
        schema:
          type: string
        required: false
      - in: query
        name: humidity_column
        description: The column that holds the relative humidity.
        schema:
          type: string
        required: false
      - in: query
        name: wind_speed_column
        description: The column that holds the wind speed.
        schema:
          type: string
        required: false
      - in: query
        name: irradiance_column
        description: The column that holds the global irradiance.
        schema:
          type: string
        required: false
      - in: query
        name: cloud_cover_column
        description: The column that holds the cloud cover.
        schema:
          type: string
        required: false
      - in: query
        name: label
        description: Which end of its interval a time names.
        schema:
          type: string
          enum:
          - start
          - end
        required: false
      - in: query
        name: timezone
        description: 'Of the file''s clock. Default: the series''.'
        schema:
          type: string
        required: false
      - in: query
        name: date_order
        schema:
          type: string
          enum:
          - dmy
          - mdy
          - ymd
        required: false
      - in: query
        name: decimal
        description: The decimal mark.
        schema:
          type: string
          enum:
          - .
          - ','
        required: false
      - in: query
        name: interval_minutes
        description: 'What one row covers. Default: the rows'' spacing, or the series'' resolution.'
        schema:
          type: integer
          minimum: 1
          maximum: 1440
        required: false
      - in: query
        name: encoding
        description: Such as cp1252.
        schema:
          type: string
        required: false
      - in: query
        name: temperature_unit
        description: 'C, F, K, or 0.1C for tenths. Default: the file''s, else the series''.'
        schema:
          type: string
        required: false
      - in: query
        name: sheet
        description: The sheet of a workbook.
        schema:
          type: string
        required: false
      - in: query
        name: filter
        description: COLUMN=VALUE keeps only those rows. Repeated for one column, it adds up their load.
        schema:
          type: array
          items:
            type: string
        required: false
        explode: true
        style: form
      - in: query
        name: dry_run
        description: Show how the file is read, and store nothing.
        schema:
          type: boolean
          default: false
        required: false
      - in: query
        name: load_column
        description: The column that holds the load. Several are added up.
        schema:
          type: array
          items:
            type: string
        required: false
        explode: true
        style: form
      - in: query
        name: cumulative
        description: True if the load column is a meter's register, and false if it only looks like one.
        schema:
          type: boolean
        required: false
      - in: query
        name: resample
        description: Spread readings of up to an hour evenly over the intervals that they overlap.
        schema:
          type: boolean
        required: false
      - in: query
        name: load_unit
        description: 'Of the file, such as kW or MWh. Default: the header''s, else the series''.'
        schema:
          type: string
        required: false
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ObservationReceipt'
        '401':
          $ref: '#/components/responses/UNAUTHORIZED'
        '403':
          $ref: '#/components/responses/FORBIDDEN'
        '422':
          $ref: '#/components/responses/UNPROCESSABLE_CONTENT'
        '503':
          $ref: '#/components/responses/SERVICE_UNAVAILABLE'
        default:
          $ref: '#/components/responses/DEFAULT_ERROR'
      summary: Upload load and weather
      description: 'An upload is stored whole or not at all, and sending it twice is harmless. It merges by timestamp and
        variable,

        and an empty cell erases nothing. Weather that lies in the future is kept as a weather forecast issued now.


        Role: `write`.'
      tags:
      - Observations
      requestBody:
        required: true
        description: The format is told by the content, whatever the content type.
        content:
          text/csv:
            schema:
              type: string
            example: 'timestamp,load,temperature

              2026-03-04T09:00:00-05:00,1184.2,3.5

              '
          application/json:
            schema:
              $ref: '#/components/schemas/ObservationUpload'
            example:
              observations:
              - timestamp: '2026-03-04T09:00:00-05:00'
                load: 1184.2
                temperature: 3.5
          application/octet-stream:
            schema:
              type: string
              format: binary
          multipart/form-data:
            schema:
              type: object
              properties:
                file:
                  type: string
                  format: binary
              required:
              - file
      operationId: upload_observations
      security:
      - key:
        - write
    parameters:
    - in: path
      name: series_id
      schema:
        type: string
        pattern: ^[A-Za-z0-9][A-Za-z0-9._-]{0,99}$
      example: synthetic-demo
      required: true
    get:
      parameters:
      - in: query
        name: format
        description: 'Default: by the Accept header, else JSON.'
        schema:
          type: string
          enum:
          - json
          - csv
        required: false
      - in: query
        name: start
        description: 'A date or a time. Default: the first reading.'
        schema:
          type: string
        required: false
      - in: query
        name: end
        description: 'Left out of the period. Default: after the last reading.'
        schema:
          type: string
        required: false
      - in: query
        name: limit
        description: 'The most intervals on a page. Default: 10,000 as JSON, and all as CSV.'
        schema:
          type: integer
          minimum: 1
          maximum: 100000
        required: false
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ObservationList'
            text/csv:
              schema:
                type: string
              example: 'timestamp,load,temperature

                2026-03-04T09:00:00-05:00,1184.2,3.5

                '
        '401':
          $ref: '#/components/responses/UNAUTHORIZED'
        '403':
          $ref: '#/components/responses/FORBIDDEN'
        '422':
          $ref: '#/components/responses/UNPROCESSABLE_CONTENT'
        '503':
          $ref: '#/components/responses/SERVICE_UNAVAILABLE'
        default:
          $ref: '#/components/responses/DEFAULT_ERROR'
      summary: Read observations back, before any cleaning
      description: 'Finer readings are averaged into the series'' intervals. CSV is paged only if `limit` is given, by a `Link`
        header.


        Role: `read`.'
      tags:
      - Observations
      operationId: list_observations
      security:
      - key:
        - read
    delete:
      parameters:
      - in: query
        name: start
        description: A date or a time.
        schema:
          type: string
          example: '2026-03-04'
        required: true
      - in: query
        name: end
        description: Left out of the period.
        schema:
          type: string
          example: '2026-03-05'
        required: true
      - in: query
        name: variable
        description: 'Only these of load, temperature, humidity, wind_speed, irradiance, cloud_cover and a series'' inputs.
          Default: all.'
        schema:
          type: array
          items:
            type: string
        required: false
        explode: true
        style: form
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Deleted'
        '401':
          $ref: '#/components/responses/UNAUTHORIZED'
        '403':
          $ref: '#/components/responses/FORBIDDEN'
        '422':
          $ref: '#/components/responses/UNPROCESSABLE_CONTENT'
        '503':
          $ref: '#/components/responses/SERVICE_UNAVAILABLE'
        default:
          $ref: '#/components/responses/DEFAULT_ERROR'
      summary: Delete the readings that start in a period
      tags:
      - Observations
      operationId: delete_observations
      security:
      - key:
        - write
      description: 'Role: `write`.'
  /v1/previews:
    post:
      parameters:
      - in: query
        name: timestamp_column
        description: The column that holds the time.
        schema:
          type: string
        required: false
      - in: query
        name: temperature_column
        description: The column that holds the temperature.
        schema:
          type: string
        required: false
      - in: query
        name: humidity_column
        description: The column that holds the relative humidity.
        schema:
          type: string
        required: false
      - in: query
        name: wind_speed_column
        description: The column that holds the wind speed.
        schema:
          type: string
        required: false
      - in: query
        name: irradiance_column
        description: The column that holds the global irradiance.
        schema:
          type: string
        required: false
      - in: query
        name: cloud_cover_column
        description: The column that holds the cloud cover.
        schema:
          type: string
        required: false
      - in: query
        name: label
        description: Which end of its interval a time names.
        schema:
          type: string
          enum:
          - start
          - end
        required: false
      - in: query
        name: timezone
        description: 'Of the file''s clock. Default: the series''.'
        schema:
          type: string
        required: false
      - in: query
        name: date_order
        schema:
          type: string
          enum:
          - dmy
          - mdy
          - ymd
        required: false
      - in: query
        name: decimal
        description: The decimal mark.
        schema:
          type: string
          enum:
          - .
          - ','
        required: false
      - in: query
        name: interval_minutes
        description: 'What one row covers. Default: the rows'' spacing, or the series'' resolution.'
        schema:
          type: integer
          minimum: 1
          maximum: 1440
        required: false
      - in: query
        name: encoding
        description: Such as cp1252.
        schema:
          type: string
        required: false
      - in: query
        name: temperature_unit
        description: 'C, F, K, or 0.1C for tenths. Default: the file''s, else the series''.'
        schema:
          type: string
        required: false
      - in: query
        name: sheet
        description: The sheet of a workbook.
        schema:
          type: string
        required: false
      - in: query
        name: filter
        description: COLUMN=VALUE keeps only those rows. Repeated for one column, it adds up their load.
        schema:
          type: array
          items:
            type: string
        required: false
        explode: true
        style: form
      - in: query
        name: load_column
        description: The column that holds the load. Several are added up.
        schema:
          type: array
          items:
            type: string
        required: false
        explode: true
        style: form
      - in: query
        name: cumulative
        description: True if the load column is a meter's register, and false if it only looks like one.
        schema:
          type: boolean
        required: false
      - in: query
        name: resample
        description: Spread readings of up to an hour evenly over the intervals that they overlap.
        schema:
          type: boolean
        required: false
      - in: query
        name: load_unit
        description: 'Of the file, such as kW or MWh. Default: the header''s, else the series''.'
        schema:
          type: string
        required: false
      - in: query
        name: series_timezone
        description: The `timezone` that the series will have.
        schema:
          type: string
          example: Europe/Paris
        required: true
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Preview'
        '401':
          $ref: '#/components/responses/UNAUTHORIZED'
        '403':
          $ref: '#/components/responses/FORBIDDEN'
        '422':
          $ref: '#/components/responses/UNPROCESSABLE_CONTENT'
        '503':
          $ref: '#/components/responses/SERVICE_UNAVAILABLE'
        default:
          $ref: '#/components/responses/DEFAULT_ERROR'
      summary: Read a file before its series exists
      description: 'Nothing is stored. The reply shows how the file is read, and the settings under which a series would keep
        its

        resolution and its units.


        Role: `write`.'
      tags:
      - Observations
      requestBody:
        required: true
        description: The format is told by the content, whatever the content type.
        content:
          text/csv:
            schema:
              type: string
            example: 'timestamp,load,temperature

              2026-03-04T09:00:00-05:00,1184.2,3.5

              '
          application/json:
            schema:
              $ref: '#/components/schemas/ObservationUpload'
            example:
              observations:
              - timestamp: '2026-03-04T09:00:00-05:00'
                load: 1184.2
                temperature: 3.5
          application/octet-stream:
            schema:
              type: string
              format: binary
          multipart/form-data:
            schema:
              type: object
              properties:
                file:
                  type: string
                  format: binary
              required:
              - file
      operationId: preview_file
      security:
      - key:
        - write
  /v1/series/{series_id}/quality:
    get:
      parameters:
      - in: query
        name: start
        description: 'A date or a time. Default: the first reading.'
        schema:
          type: string
        required: false
      - in: query
        name: end
        description: 'Left out of the period. Default: after the last reading.'
        schema:
          type: string
        required: false
      - in: query
        name: limit
        description: The most items on a page.
        schema:
          type: integer
          default: 100
          minimum: 1
          maximum: 1000
        required: false
      - in: query
        name: cursor
        description: Set by the previous page's `next`.
        schema:
          type: integer
          minimum: 0
          maximum: 9007199254740992
        required: false
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Quality'
        '401':
          $ref: '#/components/responses/UNAUTHORIZED'
        '403':
          $ref: '#/components/responses/FORBIDDEN'
        '422':
          $ref: '#/components/responses/UNPROCESSABLE_CONTENT'
        '503':
          $ref: '#/components/responses/SERVICE_UNAVAILABLE'
        default:
          $ref: '#/components/responses/DEFAULT_ERROR'
      summary: List the readings that cleaning sets aside, and the gaps, with the reason for each
      tags:
      - Observations
      operationId: get_quality
      security:
      - key:
        - read
      description: 'Role: `read`.'
    parameters:
    - in: path
      name: series_id
      schema:
        type: string
        pattern: ^[A-Za-z0-9][A-Za-z0-9._-]{0,99}$
      example: synthetic-demo
      required: true
  /v1/series/{series_id}/weather-forecasts:
    post:
      parameters:
      - in: query
        name: timestamp_column
        description: The column that holds the time.
        schema:
          type: string
        required: false
      - in: query
        name: temperature_column
        description: The column that holds the temperature.
        schema:
          type: string
        required: false
      - in: query
        name: humidity_column
        description: The column that holds the relative humidity.
        schema:
          type: string
        required: false
      - in: query
        name: wind_speed_column
        description: The column that holds the wind speed.
        schema:
          type: string
        required: false
      - in: query
        name: irradiance_column
        description: The column that holds the global irradiance.
        schema:
          type: string
        required: false
      - in: query
        name: cloud_cover_column
        description: The column that holds the cloud cover.
        schema:
          type: string
        required: false
      - in: query
        name: label
        description: Which end of its interval a time names.
        schema:
          type: string
          enum:
          - start
          - end
        required: false
      - in: query
        name: timezone
        description: 'Of the file''s clock. Default: the series''.'
        schema:
          type: string
        required: false
      - in: query
        name: date_order
        schema:
          type: string
          enum:
          - dmy
          - mdy
          - ymd
        required: false
      - in: query
        name: decimal
        description: The decimal mark.
        schema:
          type: string
          enum:
          - .
          - ','
        required: false
      - in: query
        name: interval_minutes
        description: 'What one row covers. Default: the rows'' spacing, or the series'' resolution.'
        schema:
          type: integer
          minimum: 1
          maximum: 1440
        required: false
      - in: query
        name: encoding
        description: Such as cp1252.
        schema:
          type: string
        required: false
      - in: query
        name: temperature_unit
        description: 'C, F, K, or 0.1C for tenths. Default: the file''s, else the series''.'
        schema:
          type: string
        required: false
      - in: query
        name: sheet
        description: The sheet of a workbook.
        schema:
          type: string
        required: false
      - in: query
        name: filter
        description: COLUMN=VALUE keeps only those rows. Repeated for one column, it adds up their load.
        schema:
          type: array
          items:
            type: string
        required: false
        explode: true
        style: form
      - in: query
        name: dry_run
        description: Show how the file is read, and store nothing.
        schema:
          type: boolean
          default: false
        required: false
      - in: query
        name: issued_at
        description: 'When it was issued. Default: the file''s issued_at column, else now.'
        schema:
          type: string
        required: false
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/WeatherReceipt'
        '401':
          $ref: '#/components/responses/UNAUTHORIZED'
        '403':
          $ref: '#/components/responses/FORBIDDEN'
        '422':
          $ref: '#/components/responses/UNPROCESSABLE_CONTENT'
        '503':
          $ref: '#/components/responses/SERVICE_UNAVAILABLE'
        default:
          $ref: '#/components/responses/DEFAULT_ERROR'
      summary: Upload a weather forecast run, or many runs with an `issued_at` column
      description: 'Uploads with the same `issued_at` merge. Without `issued_at`, a repeat of the newest run adds nothing.


        Role: `write`.'
      tags:
      - Weather forecasts
      requestBody:
        required: true
        description: The format is told by the content, whatever the content type.
        content:
          text/csv:
            schema:
              type: string
            example: 'timestamp,temperature

              2026-03-05T09:00:00-05:00,4.5

              '
          application/json:
            schema:
              $ref: '#/components/schemas/WeatherUpload'
            example:
              observations:
              - timestamp: '2026-03-05T09:00:00-05:00'
                temperature: 4.5
          application/octet-stream:
            schema:
              type: string
              format: binary
          multipart/form-data:
            schema:
              type: object
              properties:
                file:
                  type: string
                  format: binary
              required:
              - file
      operationId: upload_weather_forecast
      security:
      - key:
        - write
    parameters:
    - in: path
      name: series_id
      schema:
        type: string
        pattern: ^[A-Za-z0-9][A-Za-z0-9._-]{0,99}$
      example: synthetic-demo
      required: true
    get:
      parameters:
      - in: query
        name: limit
        description: The most items on a page.
        schema:
          type: integer
          default: 100
          minimum: 1
          maximum: 1000
        required: false
      - in: query
        name: cursor
        description: Set by the previous page's `next`.
        schema:
          type: integer
          minimum: -9007199254740992
          maximum: 9007199254740992
        required: false
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/WeatherIssueList'
        '401':
          $ref: '#/components/responses/UNAUTHORIZED'
        '403':
          $ref: '#/components/responses/FORBIDDEN'
        '422':
          $ref: '#/components/responses/UNPROCESSABLE_CONTENT'
        '503':
          $ref: '#/components/responses/SERVICE_UNAVAILABLE'
        default:
          $ref: '#/components/responses/DEFAULT_ERROR'
      summary: List the weather forecast runs, newest first
      tags:
      - Weather forecasts
      operationId: list_weather_forecasts
      security:
      - key:
        - read
      description: 'Role: `read`.'
  /v1/series/{series_id}/weather-forecasts/{issued_at}:
    get:
      parameters:
      - in: query
        name: format
        description: 'Default: by the Accept header, else JSON.'
        schema:
          type: string
          enum:
          - json
          - csv
        required: false
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/WeatherRows'
            text/csv:
              schema:
                type: string
              example: 'timestamp,temperature

                2026-03-05T09:00:00-05:00,4.5

                '
        '401':
          $ref: '#/components/responses/UNAUTHORIZED'
        '403':
          $ref: '#/components/responses/FORBIDDEN'
        '422':
          $ref: '#/components/responses/UNPROCESSABLE_CONTENT'
        '503':
          $ref: '#/components/responses/SERVICE_UNAVAILABLE'
        default:
          $ref: '#/components/responses/DEFAULT_ERROR'
      summary: Read one weather forecast run back
      tags:
      - Weather forecasts
      operationId: get_weather_forecast
      security:
      - key:
        - read
      description: 'Role: `read`.'
    parameters:
    - in: path
      name: series_id
      schema:
        type: string
        pattern: ^[A-Za-z0-9][A-Za-z0-9._-]{0,99}$
      example: synthetic-demo
      required: true
    - in: path
      name: issued_at
      schema:
        type: string
      example: '2026-03-04T06:00:00Z'
      required: true
    delete:
      responses:
        '204':
          description: No Content
        '401':
          $ref: '#/components/responses/UNAUTHORIZED'
        '403':
          $ref: '#/components/responses/FORBIDDEN'
        '503':
          $ref: '#/components/responses/SERVICE_UNAVAILABLE'
        default:
          $ref: '#/components/responses/DEFAULT_ERROR'
      summary: Delete a weather forecast run that was uploaded by mistake
      tags:
      - Weather forecasts
      operationId: delete_weather_forecast
      security:
      - key:
        - write
      description: 'Role: `write`.'
  /v1/stations:
    get:
      parameters:
      - in: query
        name: limit
        description: The most items on a page.
        schema:
          type: integer
          default: 100
          minimum: 1
          maximum: 1000
        required: false
      - in: query
        name: cursor
        description: Set by the previous page's `next`.
        schema:
          type: string
        required: false
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/StationList'
        '401':
          $ref: '#/components/responses/UNAUTHORIZED'
        '403':
          $ref: '#/components/responses/FORBIDDEN'
        '422':
          $ref: '#/components/responses/UNPROCESSABLE_CONTENT'
        '503':
          $ref: '#/components/responses/SERVICE_UNAVAILABLE'
        default:
          $ref: '#/components/responses/DEFAULT_ERROR'
      summary: List the stations, by id
      tags:
      - Stations
      operationId: list_stations
      security:
      - key:
        - read
      description: 'Role: `read`.'
  /v1/stations/{station_id}:
    put:
      responses:
        '200':
          description: Updated
          headers:
            ETag:
              description: Of its settings, for If-Match.
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Station'
        '201':
          description: Created
          headers:
            ETag:
              description: Of its settings, for If-Match.
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Station'
        '401':
          $ref: '#/components/responses/UNAUTHORIZED'
        '403':
          $ref: '#/components/responses/FORBIDDEN'
        '412':
          $ref: '#/components/responses/PRECONDITION_FAILED'
        '422':
          $ref: '#/components/responses/UNPROCESSABLE_CONTENT'
        '503':
          $ref: '#/components/responses/SERVICE_UNAVAILABLE'
        default:
          $ref: '#/components/responses/DEFAULT_ERROR'
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/StationSettings'
            example:
              timezone: America/New_York
              temperature_unit: C
      summary: Create or update a station
      description: 'A setting that is left out takes its default. A change that would alter the meaning of stored data is
        a 409.


        Role: `write`.'
      tags:
      - Stations
      operationId: put_station
      security:
      - key:
        - write
    parameters:
    - in: path
      name: station_id
      schema:
        type: string
        pattern: ^[A-Za-z0-9][A-Za-z0-9._-]{0,99}$
      example: albany
      required: true
    get:
      responses:
        '200':
          description: OK
          headers:
            ETag:
              description: Of its settings, for If-Match.
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Station'
        '401':
          $ref: '#/components/responses/UNAUTHORIZED'
        '403':
          $ref: '#/components/responses/FORBIDDEN'
        '503':
          $ref: '#/components/responses/SERVICE_UNAVAILABLE'
        default:
          $ref: '#/components/responses/DEFAULT_ERROR'
      summary: Show a station's settings, data span and newest weather forecast
      tags:
      - Stations
      operationId: get_station
      security:
      - key:
        - read
      description: 'Role: `read`.'
    delete:
      responses:
        '204':
          description: No Content
        '401':
          $ref: '#/components/responses/UNAUTHORIZED'
        '403':
          $ref: '#/components/responses/FORBIDDEN'
        '412':
          $ref: '#/components/responses/PRECONDITION_FAILED'
        '503':
          $ref: '#/components/responses/SERVICE_UNAVAILABLE'
        default:
          $ref: '#/components/responses/DEFAULT_ERROR'
      summary: Delete a station with its weather
      description: 'While a series names it in `stations`, this is a 409 that lists those series.


        Role: `admin`.'
      tags:
      - Stations
      operationId: delete_station
      security:
      - key:
        - admin
  /v1/stations/{station_id}/fetch:
    post:
      parameters:
      - in: query
        name: history
        description: Ask for all of its past again, to fill any gaps.
        schema:
          type: boolean
          default: false
        required: false
      responses:
        '202':
          description: Accepted
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Station'
        '401':
          $ref: '#/components/responses/UNAUTHORIZED'
        '403':
          $ref: '#/components/responses/FORBIDDEN'
        '422':
          $ref: '#/components/responses/UNPROCESSABLE_CONTENT'
        '429':
          $ref: '#/components/responses/TOO_MANY_REQUESTS'
        '503':
          $ref: '#/components/responses/SERVICE_UNAVAILABLE'
        default:
          $ref: '#/components/responses/DEFAULT_ERROR'
      summary: Have a station's weather fetched from its provider now
      description: 'A job worker does it, as soon as the provider allows. The station''s `fetch` says when, and how it went.


        Role: `write`.'
      tags:
      - Stations
      operationId: fetch_station_weather
      security:
      - key:
        - write
    parameters:
    - in: path
      name: station_id
      schema:
        type: string
        pattern: ^[A-Za-z0-9][A-Za-z0-9._-]{0,99}$
      example: albany
      required: true
  /v1/stations/{station_id}/observations:
    post:
      parameters:
      - in: query
        name: timestamp_column
        description: The column that holds the time.
        schema:
          type: string
        required: false
      - in: query
        name: temperature_column
        description: The column that holds the temperature.
        schema:
          type: string
        required: false
      - in: query
        name: humidity_column
        description: The column that holds the relative humidity.
        schema:
          type: string
        required: false
      - in: query
        name: wind_speed_column
        description: The column that holds the wind speed.
        schema:
          type: string
        required: false
      - in: query
        name: irradiance_column
        description: The column that holds the global irradiance.
        schema:
          type: string
        required: false
      - in: query
        name: cloud_cover_column
        description: The column that holds the cloud cover.
        schema:
          type: string
        required: false
      - in: query
        name: label
        description: Which end of its interval a time names.
        schema:
          type: string
          enum:
          - start
          - end
        required: false
      - in: query
        name: timezone
        description: 'Of the file''s clock. Default: the series''.'
        schema:
          type: string
        required: false
      - in: query
        name: date_order
        schema:
          type: string
          enum:
          - dmy
          - mdy
          - ymd
        required: false
      - in: query
        name: decimal
        description: The decimal mark.
        schema:
          type: string
          enum:
          - .
          - ','
        required: false
      - in: query
        name: interval_minutes
        description: 'What one row covers. Default: the rows'' spacing, or the series'' resolution.'
        schema:
          type: integer
          minimum: 1
          maximum: 1440
        required: false
      - in: query
        name: encoding
        description: Such as cp1252.
        schema:
          type: string
        required: false
      - in: query
        name: temperature_unit
        description: 'C, F, K, or 0.1C for tenths. Default: the file''s, else the series''.'
        schema:
          type: string
        required: false
      - in: query
        name: sheet
        description: The sheet of a workbook.
        schema:
          type: string
        required: false
      - in: query
        name: filter
        description: COLUMN=VALUE keeps only those rows. Repeated for one column, it adds up their load.
        schema:
          type: array
          items:
            type: string
        required: false
        explode: true
        style: form
      - in: query
        name: dry_run
        description: Show how the file is read, and store nothing.
        schema:
          type: boolean
          default: false
        required: false
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ObservationReceipt'
        '401':
          $ref: '#/components/responses/UNAUTHORIZED'
        '403':
          $ref: '#/components/responses/FORBIDDEN'
        '422':
          $ref: '#/components/responses/UNPROCESSABLE_CONTENT'
        '503':
          $ref: '#/components/responses/SERVICE_UNAVAILABLE'
        default:
          $ref: '#/components/responses/DEFAULT_ERROR'
      summary: Upload a station's measured weather
      description: 'It works as a series'' upload does, without load. The readings are kept as fine as they come.


        Role: `write`.'
      tags:
      - Stations
      requestBody:
        required: true
        description: The format is told by the content, whatever the content type.
        content:
          text/csv:
            schema:
              type: string
            example: 'timestamp,temperature

              2026-03-04T09:00:00-05:00,3.5

              '
          application/json:
            schema:
              $ref: '#/components/schemas/ObservationUpload'
            example:
              observations:
              - timestamp: '2026-03-04T09:00:00-05:00'
                temperature: 3.5
          application/octet-stream:
            schema:
              type: string
              format: binary
          multipart/form-data:
            schema:
              type: object
              properties:
                file:
                  type: string
                  format: binary
              required:
              - file
      operationId: upload_station_observations
      security:
      - key:
        - write
    parameters:
    - in: path
      name: station_id
      schema:
        type: string
        pattern: ^[A-Za-z0-9][A-Za-z0-9._-]{0,99}$
      example: albany
      required: true
    get:
      parameters:
      - in: query
        name: format
        description: 'Default: by the Accept header, else JSON.'
        schema:
          type: string
          enum:
          - json
          - csv
        required: false
      - in: query
        name: start
        description: 'A date or a time. Default: the first reading.'
        schema:
          type: string
        required: false
      - in: query
        name: end
        description: 'Left out of the period. Default: after the last reading.'
        schema:
          type: string
        required: false
      - in: query
        name: limit
        description: 'The most intervals on a page. Default: 10,000 as JSON, and all as CSV.'
        schema:
          type: integer
          minimum: 1
          maximum: 100000
        required: false
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ObservationList'
            text/csv:
              schema:
                type: string
              example: 'timestamp,temperature

                2026-03-04T09:00:00-05:00,3.5

                '
        '401':
          $ref: '#/components/responses/UNAUTHORIZED'
        '403':
          $ref: '#/components/responses/FORBIDDEN'
        '422':
          $ref: '#/components/responses/UNPROCESSABLE_CONTENT'
        '503':
          $ref: '#/components/responses/SERVICE_UNAVAILABLE'
        default:
          $ref: '#/components/responses/DEFAULT_ERROR'
      summary: Read a station's observations back, at the times that were uploaded
      description: 'CSV is paged only if `limit` is given, by a `Link` header.


        Role: `read`.'
      tags:
      - Stations
      operationId: list_station_observations
      security:
      - key:
        - read
    delete:
      parameters:
      - in: query
        name: start
        description: A date or a time.
        schema:
          type: string
          example: '2026-03-04'
        required: true
      - in: query
        name: end
        description: Left out of the period.
        schema:
          type: string
          example: '2026-03-05'
        required: true
      - in: query
        name: variable
        description: 'Only these of load, temperature, humidity, wind_speed, irradiance, cloud_cover and a series'' inputs.
          Default: all.'
        schema:
          type: array
          items:
            type: string
        required: false
        explode: true
        style: form
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Deleted'
        '401':
          $ref: '#/components/responses/UNAUTHORIZED'
        '403':
          $ref: '#/components/responses/FORBIDDEN'
        '422':
          $ref: '#/components/responses/UNPROCESSABLE_CONTENT'
        '503':
          $ref: '#/components/responses/SERVICE_UNAVAILABLE'
        default:
          $ref: '#/components/responses/DEFAULT_ERROR'
      summary: Delete a station's readings that start in a period
      tags:
      - Stations
      operationId: delete_station_observations
      security:
      - key:
        - write
      description: 'Role: `write`.'
  /v1/stations/{station_id}/weather-forecasts:
    post:
      parameters:
      - in: query
        name: timestamp_column
        description: The column that holds the time.
        schema:
          type: string
        required: false
      - in: query
        name: temperature_column
        description: The column that holds the temperature.
        schema:
          type: string
        required: false
      - in: query
        name: humidity_column
        description: The column that holds the relative humidity.
        schema:
          type: string
        required: false
      - in: query
        name: wind_speed_column
        description: The column that holds the wind speed.
        schema:
          type: string
        required: false
      - in: query
        name: irradiance_column
        description: The column that holds the global irradiance.
        schema:
          type: string
        required: false
      - in: query
        name: cloud_cover_column
        description: The column that holds the cloud cover.
        schema:
          type: string
        required: false
      - in: query
        name: label
        description: Which end of its interval a time names.
        schema:
          type: string
          enum:
          - start
          - end
        required: false
      - in: query
        name: timezone
        description: 'Of the file''s clock. Default: the series''.'
        schema:
          type: string
        required: false
      - in: query
        name: date_order
        schema:
          type: string
          enum:
          - dmy
          - mdy
          - ymd
        required: false
      - in: query
        name: decimal
        description: The decimal mark.
        schema:
          type: string
          enum:
          - .
          - ','
        required: false
      - in: query
        name: interval_minutes
        description: 'What one row covers. Default: the rows'' spacing, or the series'' resolution.'
        schema:
          type: integer
          minimum: 1
          maximum: 1440
        required: false
      - in: query
        name: encoding
        description: Such as cp1252.
        schema:
          type: string
        required: false
      - in: query
        name: temperature_unit
        description: 'C, F, K, or 0.1C for tenths. Default: the file''s, else the series''.'
        schema:
          type: string
        required: false
      - in: query
        name: sheet
        description: The sheet of a workbook.
        schema:
          type: string
        required: false
      - in: query
        name: filter
        description: COLUMN=VALUE keeps only those rows. Repeated for one column, it adds up their load.
        schema:
          type: array
          items:
            type: string
        required: false
        explode: true
        style: form
      - in: query
        name: dry_run
        description: Show how the file is read, and store nothing.
        schema:
          type: boolean
          default: false
        required: false
      - in: query
        name: issued_at
        description: 'When it was issued. Default: the file''s issued_at column, else now.'
        schema:
          type: string
        required: false
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/WeatherReceipt'
        '401':
          $ref: '#/components/responses/UNAUTHORIZED'
        '403':
          $ref: '#/components/responses/FORBIDDEN'
        '422':
          $ref: '#/components/responses/UNPROCESSABLE_CONTENT'
        '503':
          $ref: '#/components/responses/SERVICE_UNAVAILABLE'
        default:
          $ref: '#/components/responses/DEFAULT_ERROR'
      summary: Upload a station's weather forecast run, or many runs with an `issued_at` column
      description: 'Uploads with the same `issued_at` merge. Without `issued_at`, a repeat of the newest run adds nothing.


        Role: `write`.'
      tags:
      - Stations
      requestBody:
        required: true
        description: The format is told by the content, whatever the content type.
        content:
          text/csv:
            schema:
              type: string
            example: 'timestamp,temperature

              2026-03-05T09:00:00-05:00,4.5

              '
          application/json:
            schema:
              $ref: '#/components/schemas/WeatherUpload'
            example:
              observations:
              - timestamp: '2026-03-05T09:00:00-05:00'
                temperature: 4.5
          application/octet-stream:
            schema:
              type: string
              format: binary
          multipart/form-data:
            schema:
              type: object
              properties:
                file:
                  type: string
                  format: binary
              required:
              - file
      operationId: upload_station_weather_forecast
      security:
      - key:
        - write
    parameters:
    - in: path
      name: station_id
      schema:
        type: string
        pattern: ^[A-Za-z0-9][A-Za-z0-9._-]{0,99}$
      example: albany
      required: true
    get:
      parameters:
      - in: query
        name: limit
        description: The most items on a page.
        schema:
          type: integer
          default: 100
          minimum: 1
          maximum: 1000
        required: false
      - in: query
        name: cursor
        description: Set by the previous page's `next`.
        schema:
          type: integer
          minimum: -9007199254740992
          maximum: 9007199254740992
        required: false
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/WeatherIssueList'
        '401':
          $ref: '#/components/responses/UNAUTHORIZED'
        '403':
          $ref: '#/components/responses/FORBIDDEN'
        '422':
          $ref: '#/components/responses/UNPROCESSABLE_CONTENT'
        '503':
          $ref: '#/components/responses/SERVICE_UNAVAILABLE'
        default:
          $ref: '#/components/responses/DEFAULT_ERROR'
      summary: List a station's weather forecast runs, newest first
      tags:
      - Stations
      operationId: list_station_weather_forecasts
      security:
      - key:
        - read
      description: 'Role: `read`.'
  /v1/stations/{station_id}/weather-forecasts/{issued_at}:
    get:
      parameters:
      - in: query
        name: format
        description: 'Default: by the Accept header, else JSON.'
        schema:
          type: string
          enum:
          - json
          - csv
        required: false
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/WeatherRows'
            text/csv:
              schema:
                type: string
              example: 'timestamp,temperature

                2026-03-04T09:00:00-05:00,3.5

                '
        '401':
          $ref: '#/components/responses/UNAUTHORIZED'
        '403':
          $ref: '#/components/responses/FORBIDDEN'
        '422':
          $ref: '#/components/responses/UNPROCESSABLE_CONTENT'
        '503':
          $ref: '#/components/responses/SERVICE_UNAVAILABLE'
        default:
          $ref: '#/components/responses/DEFAULT_ERROR'
      summary: Read one of a station's weather forecast runs back
      tags:
      - Stations
      operationId: get_station_weather_forecast
      security:
      - key:
        - read
      description: 'Role: `read`.'
    parameters:
    - in: path
      name: station_id
      schema:
        type: string
        pattern: ^[A-Za-z0-9][A-Za-z0-9._-]{0,99}$
      example: albany
      required: true
    - in: path
      name: issued_at
      schema:
        type: string
      example: '2026-03-04T06:00:00Z'
      required: true
    delete:
      responses:
        '204':
          description: No Content
        '401':
          $ref: '#/components/responses/UNAUTHORIZED'
        '403':
          $ref: '#/components/responses/FORBIDDEN'
        '503':
          $ref: '#/components/responses/SERVICE_UNAVAILABLE'
        default:
          $ref: '#/components/responses/DEFAULT_ERROR'
      summary: Delete a station's weather forecast run that was uploaded by mistake
      tags:
      - Stations
      operationId: delete_station_weather_forecast
      security:
      - key:
        - write
      description: 'Role: `write`.'
  /v1/series/{series_id}/events:
    post:
      responses:
        '200':
          description: The same was there already, and nothing changed.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Event'
        '201':
          description: Created
          headers:
            Location:
              description: Its URL.
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Event'
        '401':
          $ref: '#/components/responses/UNAUTHORIZED'
        '403':
          $ref: '#/components/responses/FORBIDDEN'
        '422':
          $ref: '#/components/responses/UNPROCESSABLE_CONTENT'
        '503':
          $ref: '#/components/responses/SERVICE_UNAVAILABLE'
        default:
          $ref: '#/components/responses/DEFAULT_ERROR'
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/NewEvent'
      summary: Mark an event
      description: 'A model knows the names that it was trained with, so mark the past occurrences too, and then train.


        Role: `write`.'
      tags:
      - Events
      operationId: add_event
      security:
      - key:
        - write
    parameters:
    - in: path
      name: series_id
      schema:
        type: string
        pattern: ^[A-Za-z0-9][A-Za-z0-9._-]{0,99}$
      example: synthetic-demo
      required: true
    get:
      parameters:
      - in: query
        name: limit
        description: The most items on a page.
        schema:
          type: integer
          default: 100
          minimum: 1
          maximum: 1000
        required: false
      - in: query
        name: cursor
        description: Set by the previous page's `next`.
        schema:
          type: integer
          minimum: -9007199254740992
          maximum: 9007199254740992
        required: false
      - in: query
        name: start
        description: Only those that end after this.
        schema:
          type: string
        required: false
      - in: query
        name: end
        description: Only those that start before this.
        schema:
          type: string
        required: false
      - in: query
        name: include_withdrawn
        schema:
          type: boolean
          default: false
        required: false
      - in: query
        name: name
        description: Only those of this name.
        schema:
          type: string
        required: false
      - in: query
        name: kind
        description: Only those of this kind.
        schema:
          type: string
          enum:
          - event
          - holiday
          - outage
          - working_day
        required: false
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/EventList'
        '401':
          $ref: '#/components/responses/UNAUTHORIZED'
        '403':
          $ref: '#/components/responses/FORBIDDEN'
        '422':
          $ref: '#/components/responses/UNPROCESSABLE_CONTENT'
        '503':
          $ref: '#/components/responses/SERVICE_UNAVAILABLE'
        default:
          $ref: '#/components/responses/DEFAULT_ERROR'
      summary: List events, the last one marked first
      tags:
      - Events
      operationId: list_events
      security:
      - key:
        - read
      description: 'Role: `read`.'
  /v1/series/{series_id}/events/{event_id}:
    get:
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Event'
        '401':
          $ref: '#/components/responses/UNAUTHORIZED'
        '403':
          $ref: '#/components/responses/FORBIDDEN'
        '503':
          $ref: '#/components/responses/SERVICE_UNAVAILABLE'
        default:
          $ref: '#/components/responses/DEFAULT_ERROR'
      summary: Show an event
      tags:
      - Events
      operationId: get_event
      security:
      - key:
        - read
      description: 'Role: `read`.'
    parameters:
    - in: path
      name: series_id
      schema:
        type: string
        pattern: ^[A-Za-z0-9][A-Za-z0-9._-]{0,99}$
      example: synthetic-demo
      required: true
    - in: path
      name: event_id
      required: true
      schema:
        type: string
        minLength: 1
    delete:
      responses:
        '204':
          description: No Content
        '401':
          $ref: '#/components/responses/UNAUTHORIZED'
        '403':
          $ref: '#/components/responses/FORBIDDEN'
        '503':
          $ref: '#/components/responses/SERVICE_UNAVAILABLE'
        default:
          $ref: '#/components/responses/DEFAULT_ERROR'
      summary: Withdraw an event
      description: 'It no longer counts in forecasts or training. Its record stays, with `withdrawn_at`.


        Role: `write`.'
      tags:
      - Events
      operationId: withdraw_event
      security:
      - key:
        - write
  /v1/series/{series_id}/drivers:
    get:
      parameters:
      - in: query
        name: start
        description: 'A date or a time. Default: the first reading.'
        schema:
          type: string
          example: '2025-12-01'
        required: false
      - in: query
        name: end
        description: 'Left out itself. Default: after the last reading.'
        schema:
          type: string
          example: '2026-03-01'
        required: false
      - in: query
        name: days
        description: Every day, working days, or weekends and holidays.
        schema:
          type: string
          default: all
          enum:
          - all
          - working
          - 'off'
        required: false
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Drivers'
        '401':
          $ref: '#/components/responses/UNAUTHORIZED'
        '403':
          $ref: '#/components/responses/FORBIDDEN'
        '422':
          $ref: '#/components/responses/UNPROCESSABLE_CONTENT'
        '503':
          $ref: '#/components/responses/SERVICE_UNAVAILABLE'
        default:
          $ref: '#/components/responses/DEFAULT_ERROR'
      summary: Analyse what drives the load
      description: 'Faulty readings and outages are left out. A figure that the history cannot support is null, and a warning
        says why.


        Role: `read`.'
      tags:
      - Drivers
      operationId: get_drivers
      security:
      - key:
        - read
    parameters:
    - in: path
      name: series_id
      schema:
        type: string
        pattern: ^[A-Za-z0-9][A-Za-z0-9._-]{0,99}$
      example: synthetic-demo
      required: true
  /v1/methods:
    get:
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/MethodList'
        '401':
          $ref: '#/components/responses/UNAUTHORIZED'
        '403':
          $ref: '#/components/responses/FORBIDDEN'
        '503':
          $ref: '#/components/responses/SERVICE_UNAVAILABLE'
        default:
          $ref: '#/components/responses/DEFAULT_ERROR'
      summary: List each method's products, parameters, data needs and source
      tags:
      - Models
      operationId: list_methods
      security:
      - key:
        - read
      description: 'Role: `read`.'
  /v1/series/{series_id}/models:
    post:
      responses:
        '202':
          description: Accepted
          headers:
            Location:
              description: The job's URL.
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
        '401':
          $ref: '#/components/responses/UNAUTHORIZED'
        '403':
          $ref: '#/components/responses/FORBIDDEN'
        '422':
          $ref: '#/components/responses/UNPROCESSABLE_CONTENT'
        '429':
          $ref: '#/components/responses/TOO_MANY_REQUESTS'
        '503':
          $ref: '#/components/responses/SERVICE_UNAVAILABLE'
        default:
          $ref: '#/components/responses/DEFAULT_ERROR'
      requestBody:
        required: false
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/Training'
            example:
              method: auto
      summary: Train a model
      description: 'Every field is optional. Too little data is a 409 at once. With `like`, two days of load are enough for
        `auto`.


        Role: `write`.'
      tags:
      - Models
      operationId: train_model
      security:
      - key:
        - write
    parameters:
    - in: path
      name: series_id
      schema:
        type: string
        pattern: ^[A-Za-z0-9][A-Za-z0-9._-]{0,99}$
      example: synthetic-demo
      required: true
    get:
      parameters:
      - in: query
        name: limit
        description: The most items on a page.
        schema:
          type: integer
          default: 100
          minimum: 1
          maximum: 1000
        required: false
      - in: query
        name: cursor
        description: Set by the previous page's `next`.
        schema:
          type: integer
          minimum: -9007199254740992
          maximum: 9007199254740992
        required: false
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ModelList'
        '401':
          $ref: '#/components/responses/UNAUTHORIZED'
        '403':
          $ref: '#/components/responses/FORBIDDEN'
        '422':
          $ref: '#/components/responses/UNPROCESSABLE_CONTENT'
        '503':
          $ref: '#/components/responses/SERVICE_UNAVAILABLE'
        default:
          $ref: '#/components/responses/DEFAULT_ERROR'
      summary: List a series' models, newest first
      tags:
      - Models
      operationId: list_models
      security:
      - key:
        - read
      description: 'Role: `read`.'
  /v1/models/{model_id}:
    get:
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Model'
        '401':
          $ref: '#/components/responses/UNAUTHORIZED'
        '403':
          $ref: '#/components/responses/FORBIDDEN'
        '503':
          $ref: '#/components/responses/SERVICE_UNAVAILABLE'
        default:
          $ref: '#/components/responses/DEFAULT_ERROR'
      summary: Show a model's method, parameters, training span, weather and out-of-sample scores
      tags:
      - Models
      operationId: get_model
      security:
      - key:
        - read
      description: 'Role: `read`.'
    parameters:
    - in: path
      name: model_id
      required: true
      schema:
        type: string
        minLength: 1
    delete:
      responses:
        '204':
          description: No Content
        '401':
          $ref: '#/components/responses/UNAUTHORIZED'
        '403':
          $ref: '#/components/responses/FORBIDDEN'
        '503':
          $ref: '#/components/responses/SERVICE_UNAVAILABLE'
        default:
          $ref: '#/components/responses/DEFAULT_ERROR'
      summary: Delete a model
      description: 'Where it was active, the model that was active before it takes over.


        Role: `write`.'
      tags:
      - Models
      operationId: delete_model
      security:
      - key:
        - write
  /v1/models/{model_id}/activate:
    post:
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Model'
        '401':
          $ref: '#/components/responses/UNAUTHORIZED'
        '403':
          $ref: '#/components/responses/FORBIDDEN'
        '422':
          $ref: '#/components/responses/UNPROCESSABLE_CONTENT'
        '503':
          $ref: '#/components/responses/SERVICE_UNAVAILABLE'
        default:
          $ref: '#/components/responses/DEFAULT_ERROR'
      requestBody:
        required: false
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/Activation'
            example: {}
      summary: Make a model the default for the products it serves
      description: 'This is also the rollback.


        Role: `write`.'
      tags:
      - Models
      operationId: activate_model
      security:
      - key:
        - write
    parameters:
    - in: path
      name: model_id
      required: true
      schema:
        type: string
        minLength: 1
  /v1/models/{model_id}/explanation:
    get:
      parameters:
      - in: query
        name: product
        description: Only the parts that serve this product.
        schema:
          type: string
          enum:
          - next-hour
          - next-day
          - peak
          - energy
          - curve
          - weekly
        required: false
      - in: query
        name: hour
        description: Only the parts for this local hour.
        schema:
          type: integer
          minimum: 0
          maximum: 23
        required: false
      - in: query
        name: month
        description: Only the parts for this month.
        schema:
          type: integer
          minimum: 1
          maximum: 12
        required: false
      - in: query
        name: format
        description: '`text` is for a person to read, and `dot` for Graphviz to draw.'
        schema:
          type: string
          enum:
          - json
          - text
          - dot
        required: false
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ModelExplanation'
            text/plain:
              schema:
                type: string
              example: 'IF the day is a weekday AND ...

                THEN ...

                '
            text/vnd.graphviz:
              schema:
                type: string
              example: 'digraph { ... }

                '
        '401':
          $ref: '#/components/responses/UNAUTHORIZED'
        '403':
          $ref: '#/components/responses/FORBIDDEN'
        '422':
          $ref: '#/components/responses/UNPROCESSABLE_CONTENT'
        '503':
          $ref: '#/components/responses/SERVICE_UNAVAILABLE'
        default:
          $ref: '#/components/responses/DEFAULT_ERROR'
      summary: Show a model's equations, rules or drivers
      tags:
      - Models
      operationId: explain_model
      security:
      - key:
        - read
      description: 'Role: `read`.'
    parameters:
    - in: path
      name: model_id
      required: true
      schema:
        type: string
        minLength: 1
  /v1/jobs:
    get:
      parameters:
      - in: query
        name: limit
        description: The most items on a page.
        schema:
          type: integer
          default: 100
          minimum: 1
          maximum: 1000
        required: false
      - in: query
        name: cursor
        description: Set by the previous page's `next`.
        schema:
          type: integer
          minimum: -9007199254740992
          maximum: 9007199254740992
        required: false
      - in: query
        name: series
        description: Only this series' jobs.
        schema:
          type: string
        required: false
      - in: query
        name: tag
        description: Only the jobs of the series with this tag.
        schema:
          type: string
        required: false
      - in: query
        name: status
        schema:
          type: string
          enum:
          - queued
          - running
          - succeeded
          - failed
          - cancelled
        required: false
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/JobList'
        '401':
          $ref: '#/components/responses/UNAUTHORIZED'
        '403':
          $ref: '#/components/responses/FORBIDDEN'
        '422':
          $ref: '#/components/responses/UNPROCESSABLE_CONTENT'
        '503':
          $ref: '#/components/responses/SERVICE_UNAVAILABLE'
        default:
          $ref: '#/components/responses/DEFAULT_ERROR'
      summary: List jobs, newest first
      tags:
      - Jobs
      operationId: list_jobs
      security:
      - key:
        - read
      description: 'Role: `read`.'
  /v1/jobs/{job_id}:
    get:
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
        '401':
          $ref: '#/components/responses/UNAUTHORIZED'
        '403':
          $ref: '#/components/responses/FORBIDDEN'
        '503':
          $ref: '#/components/responses/SERVICE_UNAVAILABLE'
        default:
          $ref: '#/components/responses/DEFAULT_ERROR'
      summary: Show a job's status, progress and result
      tags:
      - Jobs
      operationId: get_job
      security:
      - key:
        - read
      description: 'Role: `read`.'
    parameters:
    - in: path
      name: job_id
      required: true
      schema:
        type: string
        minLength: 1
    delete:
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
        '401':
          $ref: '#/components/responses/UNAUTHORIZED'
        '403':
          $ref: '#/components/responses/FORBIDDEN'
        '503':
          $ref: '#/components/responses/SERVICE_UNAVAILABLE'
        default:
          $ref: '#/components/responses/DEFAULT_ERROR'
      summary: Cancel a job
      description: 'A cancelled job stores nothing. One that has succeeded or failed is a 409.


        Role: `write`.'
      tags:
      - Jobs
      operationId: cancel_job
      security:
      - key:
        - write
  /v1/series/{series_id}/forecasts/{product}:
    get:
      parameters:
      - in: query
        name: csv_columns
        description: 'For CSV: exactly these columns, in this order. Default: those that the forecast has.'
        schema:
          type: array
          items:
            type: string
        required: false
        explode: true
        style: form
      - in: query
        name: csv_delimiter
        description: 'For CSV. Default: `comma`.'
        schema:
          type: string
          enum:
          - comma
          - semicolon
          - tab
          - pipe
        required: false
      - in: query
        name: csv_decimal
        description: 'For CSV: the decimal mark. Default: `point`.'
        schema:
          type: string
          enum:
          - point
          - comma
        required: false
      - in: query
        name: csv_timezone
        description: 'For CSV: the IANA zone of its times, such as UTC. Default: the series''.'
        schema:
          type: string
        required: false
      - in: query
        name: model
        description: 'A model''s id, or a method for its newest model. A named model never falls back. Default: the active
          one.'
        schema:
          type: string
        required: false
      - in: query
        name: explain
        description: Adds an explanation to each point.
        schema:
          type: boolean
        required: false
      - in: query
        name: with_weather
        description: Adds to each point the weather and inputs, as the model used them.
        schema:
          type: boolean
        required: false
      - in: query
        name: compare
        description: '`previous-day`, or a date before the forecast''s first day and at most 56 days before `as_of`. Adds
          to each point its change from that day, by cause. Not for `weekly`. With format=text, the default is `previous-day`.'
        schema:
          type: string
        required: false
      - in: query
        name: hours
        description: 'For `curve`. Default: 48.'
        schema:
          type: integer
          minimum: 1
          maximum: 192
        required: false
      - in: query
        name: weeks
        description: 'For `weekly`. Default: 4.'
        schema:
          type: integer
          minimum: 1
          maximum: 52
        required: false
      - in: query
        name: threshold
        description: 'For `peak`: adds the probability of exceeding this load.'
        schema:
          type: number
        required: false
      - in: query
        name: month_peak
        description: 'For `peak`: adds the probability that it is the peak of its month.'
        schema:
          type: boolean
        required: false
      - in: query
        name: cross_check
        description: 'For `peak` and `energy`: adds the newest tree model''s opinion.'
        schema:
          type: boolean
        required: false
      - in: query
        name: members
        description: 'For a total: adds the forecast of each member. They add up to it.'
        schema:
          type: boolean
        required: false
      - in: query
        name: as_of
        description: The forecast origin; default now. Only load that had ended by then is used. `latest` is the end of the
          newest load reading, with all the weather that is stored.
        schema:
          type: string
        required: false
      - in: query
        name: weather
        description: '`known`, the default: measurements before `as_of`, then the newest weather forecast issued by then,
          then an estimate. `observed`: measured weather throughout.'
        schema:
          type: string
          enum:
          - known
          - observed
        required: false
      - in: query
        name: date
        description: 'For `next-day`, `peak` and `energy`: the local day, up to 7 days on. The last two also serve today.'
        schema:
          type: string
          format: date
        required: false
      - in: query
        name: quantiles
        description: 'Repeated, or with commas. Default: 0.05,0.1,0.25,0.5,0.75,0.9,0.95.'
        schema:
          type: array
          items:
            type: number
        required: false
        explode: true
        style: form
      - in: query
        name: format
        description: 'Default: by the Accept header, else JSON.'
        schema:
          type: string
          enum:
          - json
          - csv
          - text
        required: false
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Forecast'
            text/csv:
              schema:
                type: string
              example: 'start,end,value,q0.5

                2026-03-05T00:00:00-05:00,2026-03-05T01:00:00-05:00,812.4,812.1

                '
            text/plain:
              schema:
                type: string
              example: 'A table for a person to read.

                '
        '304':
          description: The forecast is still the one whose ETag was sent as If-None-Match.
        '401':
          $ref: '#/components/responses/UNAUTHORIZED'
        '403':
          $ref: '#/components/responses/FORBIDDEN'
        '422':
          $ref: '#/components/responses/UNPROCESSABLE_CONTENT'
        '503':
          $ref: '#/components/responses/SERVICE_UNAVAILABLE'
        default:
          $ref: '#/components/responses/DEFAULT_ERROR'
      summary: Forecast a product
      description: '- `next-hour`: the 60 minutes from the first interval boundary at or after `as_of`.

        - `next-day`: every interval of the first local day that starts at or after `as_of`, or of `date`.

        - `peak`: that day''s highest interval, with its likely time.

        - `energy`: that day''s energy, with its average load.

        - `curve`: every interval of the next `hours`.

        - `weekly`: the average load of each of the next `weeks`, from a Monday.


        If the active model cannot answer, an earlier model or a profile of similar days does, and `fallback` says so.


        A CSV reply carries the rest in the headers `Clearload-Model`, `Clearload-Fallback`, `Clearload-As-Of`,

        `Clearload-Weather-Source` and `Clearload-Warnings` (the codes, comma-separated).


        Role: `read`.'
      tags:
      - Forecasts
      operationId: get_forecast
      security:
      - key:
        - read
    parameters:
    - in: path
      name: series_id
      schema:
        type: string
        pattern: ^[A-Za-z0-9][A-Za-z0-9._-]{0,99}$
      example: synthetic-demo
      required: true
    - in: path
      name: product
      schema:
        type: string
        enum:
        - next-hour
        - next-day
        - peak
        - energy
        - curve
        - weekly
      example: next-day
      required: true
    post:
      parameters:
      - in: query
        name: timestamp_column
        description: The column that holds the time.
        schema:
          type: string
        required: false
      - in: query
        name: temperature_column
        description: The column that holds the temperature.
        schema:
          type: string
        required: false
      - in: query
        name: humidity_column
        description: The column that holds the relative humidity.
        schema:
          type: string
        required: false
      - in: query
        name: wind_speed_column
        description: The column that holds the wind speed.
        schema:
          type: string
        required: false
      - in: query
        name: irradiance_column
        description: The column that holds the global irradiance.
        schema:
          type: string
        required: false
      - in: query
        name: cloud_cover_column
        description: The column that holds the cloud cover.
        schema:
          type: string
        required: false
      - in: query
        name: label
        description: Which end of its interval a time names.
        schema:
          type: string
          enum:
          - start
          - end
        required: false
      - in: query
        name: timezone
        description: 'Of the file''s clock. Default: the series''.'
        schema:
          type: string
        required: false
      - in: query
        name: date_order
        schema:
          type: string
          enum:
          - dmy
          - mdy
          - ymd
        required: false
      - in: query
        name: decimal
        description: The decimal mark.
        schema:
          type: string
          enum:
          - .
          - ','
        required: false
      - in: query
        name: interval_minutes
        description: 'What one row covers. Default: the rows'' spacing, or the series'' resolution.'
        schema:
          type: integer
          minimum: 1
          maximum: 1440
        required: false
      - in: query
        name: encoding
        description: Such as cp1252.
        schema:
          type: string
        required: false
      - in: query
        name: temperature_unit
        description: 'C, F, K, or 0.1C for tenths. Default: the file''s, else the series''.'
        schema:
          type: string
        required: false
      - in: query
        name: sheet
        description: The sheet of a workbook.
        schema:
          type: string
        required: false
      - in: query
        name: filter
        description: COLUMN=VALUE keeps only those rows. Repeated for one column, it adds up their load.
        schema:
          type: array
          items:
            type: string
        required: false
        explode: true
        style: form
      - in: query
        name: csv_columns
        description: 'For CSV: exactly these columns, in this order. Default: those that the forecast has.'
        schema:
          type: array
          items:
            type: string
        required: false
        explode: true
        style: form
      - in: query
        name: csv_delimiter
        description: 'For CSV. Default: `comma`.'
        schema:
          type: string
          enum:
          - comma
          - semicolon
          - tab
          - pipe
        required: false
      - in: query
        name: csv_decimal
        description: 'For CSV: the decimal mark. Default: `point`.'
        schema:
          type: string
          enum:
          - point
          - comma
        required: false
      - in: query
        name: csv_timezone
        description: 'For CSV: the IANA zone of its times, such as UTC. Default: the series''.'
        schema:
          type: string
        required: false
      - in: query
        name: model
        description: 'A model''s id, or a method for its newest model. A named model never falls back. Default: the active
          one.'
        schema:
          type: string
        required: false
      - in: query
        name: explain
        description: Adds an explanation to each point.
        schema:
          type: boolean
        required: false
      - in: query
        name: with_weather
        description: Adds to each point the weather and inputs, as the model used them.
        schema:
          type: boolean
        required: false
      - in: query
        name: compare
        description: '`previous-day`, or a date before the forecast''s first day and at most 56 days before `as_of`. Adds
          to each point its change from that day, by cause. Not for `weekly`. With format=text, the default is `previous-day`.'
        schema:
          type: string
        required: false
      - in: query
        name: hours
        description: 'For `curve`. Default: 48.'
        schema:
          type: integer
          minimum: 1
          maximum: 192
        required: false
      - in: query
        name: weeks
        description: 'For `weekly`. Default: 4.'
        schema:
          type: integer
          minimum: 1
          maximum: 52
        required: false
      - in: query
        name: threshold
        description: 'For `peak`: adds the probability of exceeding this load.'
        schema:
          type: number
        required: false
      - in: query
        name: month_peak
        description: 'For `peak`: adds the probability that it is the peak of its month.'
        schema:
          type: boolean
        required: false
      - in: query
        name: cross_check
        description: 'For `peak` and `energy`: adds the newest tree model''s opinion.'
        schema:
          type: boolean
        required: false
      - in: query
        name: members
        description: 'For a total: adds the forecast of each member. They add up to it.'
        schema:
          type: boolean
        required: false
      - in: query
        name: as_of
        description: The forecast origin; default now. Only load that had ended by then is used. `latest` is the end of the
          newest load reading, with all the weather that is stored.
        schema:
          type: string
        required: false
      - in: query
        name: weather
        description: '`known`, the default: measurements before `as_of`, then the newest weather forecast issued by then,
          then an estimate. `observed`: measured weather throughout.'
        schema:
          type: string
          enum:
          - known
          - observed
        required: false
      - in: query
        name: date
        description: 'For `next-day`, `peak` and `energy`: the local day, up to 7 days on. The last two also serve today.'
        schema:
          type: string
          format: date
        required: false
      - in: query
        name: quantiles
        description: 'Repeated, or with commas. Default: 0.05,0.1,0.25,0.5,0.75,0.9,0.95.'
        schema:
          type: array
          items:
            type: number
        required: false
        explode: true
        style: form
      - in: query
        name: format
        description: 'Default: by the Accept header, else JSON.'
        schema:
          type: string
          enum:
          - json
          - csv
          - text
        required: false
      - in: query
        name: temperature_offset
        description: Degrees, in the series' unit, to add from `as_of` on.
        schema:
          type: number
        required: false
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Forecast'
            text/csv:
              schema:
                type: string
              example: 'start,end,value,q0.5

                2026-03-05T00:00:00-05:00,2026-03-05T01:00:00-05:00,812.4,812.1

                '
            text/plain:
              schema:
                type: string
              example: 'A table for a person to read.

                '
        '401':
          $ref: '#/components/responses/UNAUTHORIZED'
        '403':
          $ref: '#/components/responses/FORBIDDEN'
        '422':
          $ref: '#/components/responses/UNPROCESSABLE_CONTENT'
        '503':
          $ref: '#/components/responses/SERVICE_UNAVAILABLE'
        default:
          $ref: '#/components/responses/DEFAULT_ERROR'
      summary: Forecast under other weather, and store nothing
      description: 'The body is a weather table in any form that an upload takes. It replaces other weather where it has values.

        `temperature_offset`, in the query or in a JSON body, is added to the temperature from `as_of` on.


        Role: `read`.'
      tags:
      - Forecasts
      requestBody:
        required: false
        description: The format is told by the content, whatever the content type.
        content:
          text/csv:
            schema:
              type: string
            example: 'timestamp,temperature

              2026-03-05T15:00:00-05:00,31

              '
          application/json:
            schema:
              $ref: '#/components/schemas/WhatIf'
            example:
              observations:
              - timestamp: '2026-03-05T15:00:00-05:00'
                temperature: 31
          application/octet-stream:
            schema:
              type: string
              format: binary
          multipart/form-data:
            schema:
              type: object
              properties:
                file:
                  type: string
                  format: binary
              required:
              - file
      operationId: forecast_what_if
      security:
      - key:
        - read
  /v1/forecasts:
    post:
      parameters:
      - in: query
        name: csv_columns
        description: 'For CSV: exactly these columns, in this order. Default: those that the forecast has.'
        schema:
          type: array
          items:
            type: string
        required: false
        explode: true
        style: form
      - in: query
        name: csv_delimiter
        description: 'For CSV. Default: `comma`.'
        schema:
          type: string
          enum:
          - comma
          - semicolon
          - tab
          - pipe
        required: false
      - in: query
        name: csv_decimal
        description: 'For CSV: the decimal mark. Default: `point`.'
        schema:
          type: string
          enum:
          - point
          - comma
        required: false
      - in: query
        name: csv_timezone
        description: 'For CSV: the IANA zone of its times, such as UTC. Default: the series''.'
        schema:
          type: string
        required: false
      - in: query
        name: format
        description: 'Default: by the Accept header, else JSON.'
        schema:
          type: string
          enum:
          - json
          - csv
        required: false
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Batch'
            text/csv:
              schema:
                type: string
              example: 'series,start,end,value,q0.5,unit,as_of,fallback,warnings

                north,2026-03-05T00:00:00-05:00,2026-03-05T01:00:00-05:00,812.4,812.1,MW,2026-03-04T09:00:00-05:00,,

                '
        '401':
          $ref: '#/components/responses/UNAUTHORIZED'
        '403':
          $ref: '#/components/responses/FORBIDDEN'
        '422':
          $ref: '#/components/responses/UNPROCESSABLE_CONTENT'
        '503':
          $ref: '#/components/responses/SERVICE_UNAVAILABLE'
        default:
          $ref: '#/components/responses/DEFAULT_ERROR'
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/BatchRequest'
            example:
              series:
              - north
              - south
              product: next-day
      summary: Forecast up to 1,000 series
      description: 'A series that fails is listed in `errors`, and the others still answer. All are made as of the same moment.

        In CSV, the header `Clearload-Missing-Count` counts those that failed, and `Clearload-Missing` names the first 30.


        Role: `read`.'
      tags:
      - Forecasts
      operationId: forecast_many
      security:
      - key:
        - read
  /v1/series/{series_id}/backtests:
    post:
      responses:
        '202':
          description: Accepted
          headers:
            Location:
              description: The job's URL.
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Job'
        '401':
          $ref: '#/components/responses/UNAUTHORIZED'
        '403':
          $ref: '#/components/responses/FORBIDDEN'
        '422':
          $ref: '#/components/responses/UNPROCESSABLE_CONTENT'
        '429':
          $ref: '#/components/responses/TOO_MANY_REQUESTS'
        '503':
          $ref: '#/components/responses/SERVICE_UNAVAILABLE'
        default:
          $ref: '#/components/responses/DEFAULT_ERROR'
      requestBody:
        required: false
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/Plan'
            example:
              methods:
              - regression
              issue_time: 09:00
      summary: Replay a period for one or several methods
      description: 'Every field is optional. Too little data, or a plan past the limits, is refused at once. The job''s result
        holds

        `backtest_id`. It stores no model and changes no forecast.


        Role: `write`.'
      tags:
      - Backtests
      operationId: run_backtest
      security:
      - key:
        - write
    parameters:
    - in: path
      name: series_id
      schema:
        type: string
        pattern: ^[A-Za-z0-9][A-Za-z0-9._-]{0,99}$
      example: synthetic-demo
      required: true
    get:
      parameters:
      - in: query
        name: limit
        description: The most items on a page.
        schema:
          type: integer
          default: 100
          minimum: 1
          maximum: 1000
        required: false
      - in: query
        name: cursor
        description: Set by the previous page's `next`.
        schema:
          type: integer
          minimum: -9007199254740992
          maximum: 9007199254740992
        required: false
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/BacktestList'
        '401':
          $ref: '#/components/responses/UNAUTHORIZED'
        '403':
          $ref: '#/components/responses/FORBIDDEN'
        '422':
          $ref: '#/components/responses/UNPROCESSABLE_CONTENT'
        '503':
          $ref: '#/components/responses/SERVICE_UNAVAILABLE'
        default:
          $ref: '#/components/responses/DEFAULT_ERROR'
      summary: List a series' backtests with their overall figures, newest first
      tags:
      - Backtests
      operationId: list_backtests
      security:
      - key:
        - read
      description: 'Role: `read`.'
  /v1/backtests/{backtest_id}:
    get:
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Backtest'
        '401':
          $ref: '#/components/responses/UNAUTHORIZED'
        '403':
          $ref: '#/components/responses/FORBIDDEN'
        '503':
          $ref: '#/components/responses/SERVICE_UNAVAILABLE'
        default:
          $ref: '#/components/responses/DEFAULT_ERROR'
      summary: Show a backtest's figures, overall and by hour, day type and month
      tags:
      - Backtests
      operationId: get_backtest
      security:
      - key:
        - read
      description: 'Role: `read`.'
    parameters:
    - in: path
      name: backtest_id
      required: true
      schema:
        type: string
        minLength: 1
    delete:
      responses:
        '204':
          description: No Content
        '401':
          $ref: '#/components/responses/UNAUTHORIZED'
        '403':
          $ref: '#/components/responses/FORBIDDEN'
        '503':
          $ref: '#/components/responses/SERVICE_UNAVAILABLE'
        default:
          $ref: '#/components/responses/DEFAULT_ERROR'
      summary: Delete a backtest and its points
      tags:
      - Backtests
      operationId: delete_backtest
      security:
      - key:
        - write
      description: 'Role: `write`.'
  /v1/backtests/{backtest_id}/points:
    get:
      responses:
        '200':
          description: OK
          content:
            text/csv:
              schema:
                type: string
              example: 'method,product,as_of,start,end,value,q0.05,q0.1,q0.25,q0.5,q0.75,q0.9,q0.95,measured,last_week,weather_source,peak_time,measured_peak_time

                '
        '401':
          $ref: '#/components/responses/UNAUTHORIZED'
        '403':
          $ref: '#/components/responses/FORBIDDEN'
        '503':
          $ref: '#/components/responses/SERVICE_UNAVAILABLE'
        default:
          $ref: '#/components/responses/DEFAULT_ERROR'
      summary: Download a backtest's points as CSV
      description: '`measured` is empty where a point was not scored.


        Role: `read`.'
      tags:
      - Backtests
      operationId: get_backtest_points
      security:
      - key:
        - read
    parameters:
    - in: path
      name: backtest_id
      required: true
      schema:
        type: string
        minLength: 1
  /v1/series/{series_id}/schedules:
    post:
      responses:
        '200':
          description: The same was there already, and nothing changed.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Schedule'
        '201':
          description: Created
          headers:
            Location:
              description: Its URL.
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Schedule'
        '401':
          $ref: '#/components/responses/UNAUTHORIZED'
        '403':
          $ref: '#/components/responses/FORBIDDEN'
        '422':
          $ref: '#/components/responses/UNPROCESSABLE_CONTENT'
        '503':
          $ref: '#/components/responses/SERVICE_UNAVAILABLE'
        default:
          $ref: '#/components/responses/DEFAULT_ERROR'
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/NewSchedule'
            example:
              action: issue
              cron: 0 9 * * *
              product: next-day
      summary: Create a schedule
      tags:
      - Schedules
      operationId: create_schedule
      security:
      - key:
        - write
      description: 'Role: `write`.'
    parameters:
    - in: path
      name: series_id
      schema:
        type: string
        pattern: ^[A-Za-z0-9][A-Za-z0-9._-]{0,99}$
      example: synthetic-demo
      required: true
    get:
      parameters:
      - in: query
        name: limit
        description: The most items on a page.
        schema:
          type: integer
          default: 100
          minimum: 1
          maximum: 1000
        required: false
      - in: query
        name: cursor
        description: Set by the previous page's `next`.
        schema:
          type: integer
          minimum: -9007199254740992
          maximum: 9007199254740992
        required: false
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ScheduleList'
        '401':
          $ref: '#/components/responses/UNAUTHORIZED'
        '403':
          $ref: '#/components/responses/FORBIDDEN'
        '422':
          $ref: '#/components/responses/UNPROCESSABLE_CONTENT'
        '503':
          $ref: '#/components/responses/SERVICE_UNAVAILABLE'
        default:
          $ref: '#/components/responses/DEFAULT_ERROR'
      summary: List schedules, newest first
      tags:
      - Schedules
      operationId: list_schedules
      security:
      - key:
        - read
      description: 'Role: `read`.'
  /v1/series/{series_id}/schedules/{schedule_id}:
    get:
      responses:
        '200':
          description: OK
          headers:
            ETag:
              description: Of its settings, for If-Match.
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Schedule'
        '401':
          $ref: '#/components/responses/UNAUTHORIZED'
        '403':
          $ref: '#/components/responses/FORBIDDEN'
        '503':
          $ref: '#/components/responses/SERVICE_UNAVAILABLE'
        default:
          $ref: '#/components/responses/DEFAULT_ERROR'
      summary: Show a schedule, its last run and its next
      tags:
      - Schedules
      operationId: get_schedule
      security:
      - key:
        - read
      description: 'Role: `read`.'
    parameters:
    - in: path
      name: series_id
      schema:
        type: string
        pattern: ^[A-Za-z0-9][A-Za-z0-9._-]{0,99}$
      example: synthetic-demo
      required: true
    - in: path
      name: schedule_id
      required: true
      schema:
        type: string
        minLength: 1
    patch:
      responses:
        '200':
          description: OK
          headers:
            ETag:
              description: Of its settings, for If-Match.
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Schedule'
        '401':
          $ref: '#/components/responses/UNAUTHORIZED'
        '403':
          $ref: '#/components/responses/FORBIDDEN'
        '412':
          $ref: '#/components/responses/PRECONDITION_FAILED'
        '422':
          $ref: '#/components/responses/UNPROCESSABLE_CONTENT'
        '503':
          $ref: '#/components/responses/SERVICE_UNAVAILABLE'
        default:
          $ref: '#/components/responses/DEFAULT_ERROR'
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ScheduleChange'
            example:
              enabled: false
      summary: Pause, resume or move a schedule
      description: 'It then counts from now: the times that passed during a pause are not made up.


        Role: `write`.'
      tags:
      - Schedules
      operationId: change_schedule
      security:
      - key:
        - write
    delete:
      responses:
        '204':
          description: No Content
        '401':
          $ref: '#/components/responses/UNAUTHORIZED'
        '403':
          $ref: '#/components/responses/FORBIDDEN'
        '412':
          $ref: '#/components/responses/PRECONDITION_FAILED'
        '503':
          $ref: '#/components/responses/SERVICE_UNAVAILABLE'
        default:
          $ref: '#/components/responses/DEFAULT_ERROR'
      summary: Delete a schedule and its runs
      description: 'What it issued and trained stays.


        Role: `write`.'
      tags:
      - Schedules
      operationId: delete_schedule
      security:
      - key:
        - write
  /v1/series/{series_id}/schedules/{schedule_id}/runs:
    get:
      parameters:
      - in: query
        name: limit
        description: The most items on a page.
        schema:
          type: integer
          default: 100
          minimum: 1
          maximum: 1000
        required: false
      - in: query
        name: cursor
        description: Set by the previous page's `next`.
        schema:
          type: integer
          minimum: -9007199254740992
          maximum: 9007199254740992
        required: false
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/RunList'
        '401':
          $ref: '#/components/responses/UNAUTHORIZED'
        '403':
          $ref: '#/components/responses/FORBIDDEN'
        '422':
          $ref: '#/components/responses/UNPROCESSABLE_CONTENT'
        '503':
          $ref: '#/components/responses/SERVICE_UNAVAILABLE'
        default:
          $ref: '#/components/responses/DEFAULT_ERROR'
      summary: List a schedule's runs, newest first
      tags:
      - Schedules
      operationId: list_schedule_runs
      security:
      - key:
        - read
      description: 'Role: `read`.'
    parameters:
    - in: path
      name: series_id
      schema:
        type: string
        pattern: ^[A-Za-z0-9][A-Za-z0-9._-]{0,99}$
      example: synthetic-demo
      required: true
    - in: path
      name: schedule_id
      required: true
      schema:
        type: string
        minLength: 1
  /v1/schedules:
    post:
      responses:
        '200':
          description: The same was there already, and nothing changed.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/SharedSchedule'
        '201':
          description: Created
          headers:
            Location:
              description: Its URL.
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/SharedSchedule'
        '401':
          $ref: '#/components/responses/UNAUTHORIZED'
        '403':
          $ref: '#/components/responses/FORBIDDEN'
        '422':
          $ref: '#/components/responses/UNPROCESSABLE_CONTENT'
        '503':
          $ref: '#/components/responses/SERVICE_UNAVAILABLE'
        default:
          $ref: '#/components/responses/DEFAULT_ERROR'
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/NewSharedSchedule'
            example:
              tag: feeders
              action: issue
              cron: 0 9 * * *
      summary: Create a schedule for many series
      description: 'With `tag`, it also covers every series that gets the tag later.


        Role: `write`.'
      tags:
      - Shared schedules
      operationId: create_shared_schedule
      security:
      - key:
        - write
    get:
      parameters:
      - in: query
        name: limit
        description: The most items on a page.
        schema:
          type: integer
          default: 100
          minimum: 1
          maximum: 1000
        required: false
      - in: query
        name: cursor
        description: Set by the previous page's `next`.
        schema:
          type: integer
          minimum: -9007199254740992
          maximum: 9007199254740992
        required: false
      - in: query
        name: tag
        description: Only those of this tag.
        schema:
          type: string
        required: false
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/SharedScheduleList'
        '401':
          $ref: '#/components/responses/UNAUTHORIZED'
        '403':
          $ref: '#/components/responses/FORBIDDEN'
        '422':
          $ref: '#/components/responses/UNPROCESSABLE_CONTENT'
        '503':
          $ref: '#/components/responses/SERVICE_UNAVAILABLE'
        default:
          $ref: '#/components/responses/DEFAULT_ERROR'
      summary: List shared schedules, newest first
      tags:
      - Shared schedules
      operationId: list_shared_schedules
      security:
      - key:
        - read
      description: 'Role: `read`.'
  /v1/schedules/{shared_schedule_id}:
    get:
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/SharedSchedule'
        '401':
          $ref: '#/components/responses/UNAUTHORIZED'
        '403':
          $ref: '#/components/responses/FORBIDDEN'
        '503':
          $ref: '#/components/responses/SERVICE_UNAVAILABLE'
        default:
          $ref: '#/components/responses/DEFAULT_ERROR'
      summary: Show a shared schedule, and how its series' runs stand
      tags:
      - Shared schedules
      operationId: get_shared_schedule
      security:
      - key:
        - read
      description: 'Role: `read`.'
    parameters:
    - in: path
      name: shared_schedule_id
      required: true
      schema:
        type: string
        minLength: 1
    patch:
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/SharedSchedule'
        '401':
          $ref: '#/components/responses/UNAUTHORIZED'
        '403':
          $ref: '#/components/responses/FORBIDDEN'
        '422':
          $ref: '#/components/responses/UNPROCESSABLE_CONTENT'
        '503':
          $ref: '#/components/responses/SERVICE_UNAVAILABLE'
        default:
          $ref: '#/components/responses/DEFAULT_ERROR'
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ScheduleChange'
            example:
              enabled: false
      summary: Pause, resume or move a shared schedule
      tags:
      - Shared schedules
      operationId: change_shared_schedule
      security:
      - key:
        - write
      description: 'Role: `write`.'
    delete:
      responses:
        '204':
          description: No Content
        '401':
          $ref: '#/components/responses/UNAUTHORIZED'
        '403':
          $ref: '#/components/responses/FORBIDDEN'
        '503':
          $ref: '#/components/responses/SERVICE_UNAVAILABLE'
        default:
          $ref: '#/components/responses/DEFAULT_ERROR'
      summary: Delete a shared schedule and its runs
      description: 'What it issued and trained stays.


        Role: `write`.'
      tags:
      - Shared schedules
      operationId: delete_shared_schedule
      security:
      - key:
        - write
  /v1/schedules/{shared_schedule_id}/runs:
    post:
      responses:
        '202':
          description: Accepted
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/SharedSchedule'
        '401':
          $ref: '#/components/responses/UNAUTHORIZED'
        '403':
          $ref: '#/components/responses/FORBIDDEN'
        '429':
          $ref: '#/components/responses/TOO_MANY_REQUESTS'
        '503':
          $ref: '#/components/responses/SERVICE_UNAVAILABLE'
        default:
          $ref: '#/components/responses/DEFAULT_ERROR'
      summary: Run a shared schedule now, besides its usual times
      description: 'The workers share the series. They are done when the schedule''s `waiting` is 0.


        Role: `write`.'
      tags:
      - Shared schedules
      operationId: run_shared_schedule
      security:
      - key:
        - write
    parameters:
    - in: path
      name: shared_schedule_id
      required: true
      schema:
        type: string
        minLength: 1
    get:
      parameters:
      - in: query
        name: status
        schema:
          type: string
          enum:
          - running
          - succeeded
          - failed
          - cancelled
          - skipped
        required: false
      - in: query
        name: limit
        description: The most items on a page.
        schema:
          type: integer
          default: 100
          minimum: 1
          maximum: 1000
        required: false
      - in: query
        name: cursor
        description: Set by the previous page's `next`.
        schema:
          type: string
        required: false
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/LastRunList'
        '401':
          $ref: '#/components/responses/UNAUTHORIZED'
        '403':
          $ref: '#/components/responses/FORBIDDEN'
        '422':
          $ref: '#/components/responses/UNPROCESSABLE_CONTENT'
        '503':
          $ref: '#/components/responses/SERVICE_UNAVAILABLE'
        default:
          $ref: '#/components/responses/DEFAULT_ERROR'
      summary: List the newest run of each series, by its id
      tags:
      - Shared schedules
      operationId: list_shared_schedule_runs
      security:
      - key:
        - read
      description: 'Role: `read`.'
  /v1/series/{series_id}/issued-forecasts:
    post:
      responses:
        '200':
          description: The same was there already, and nothing changed.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/IssuedForecast'
        '201':
          description: Created
          headers:
            Location:
              description: Its URL.
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/IssuedForecast'
        '401':
          $ref: '#/components/responses/UNAUTHORIZED'
        '403':
          $ref: '#/components/responses/FORBIDDEN'
        '422':
          $ref: '#/components/responses/UNPROCESSABLE_CONTENT'
        '503':
          $ref: '#/components/responses/SERVICE_UNAVAILABLE'
        default:
          $ref: '#/components/responses/DEFAULT_ERROR'
      requestBody:
        required: false
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ForecastRequest'
            example:
              product: next-day
      summary: Issue a forecast
      description: 'The same request with the same `as_of` returns the first issued forecast again, whatever has changed since.


        Role: `write`.'
      tags:
      - Issued forecasts
      operationId: issue_forecast
      security:
      - key:
        - write
    parameters:
    - in: path
      name: series_id
      schema:
        type: string
        pattern: ^[A-Za-z0-9][A-Za-z0-9._-]{0,99}$
      example: synthetic-demo
      required: true
    get:
      parameters:
      - in: query
        name: limit
        description: The most items on a page.
        schema:
          type: integer
          default: 100
          minimum: 1
          maximum: 1000
        required: false
      - in: query
        name: cursor
        description: Set by the previous page's `next`.
        schema:
          type: integer
          minimum: -9007199254740992
          maximum: 9007199254740992
        required: false
      - in: query
        name: product
        description: Only this product.
        schema:
          type: string
          enum:
          - next-hour
          - next-day
          - peak
          - energy
          - curve
          - weekly
        required: false
      - in: query
        name: date
        description: Only those with points on this local day.
        schema:
          type: string
          format: date
        required: false
      - in: query
        name: start
        description: Only those with points after this.
        schema:
          type: string
        required: false
      - in: query
        name: end
        description: Only those with points before this.
        schema:
          type: string
        required: false
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/IssuedForecastList'
        '401':
          $ref: '#/components/responses/UNAUTHORIZED'
        '403':
          $ref: '#/components/responses/FORBIDDEN'
        '422':
          $ref: '#/components/responses/UNPROCESSABLE_CONTENT'
        '503':
          $ref: '#/components/responses/SERVICE_UNAVAILABLE'
        default:
          $ref: '#/components/responses/DEFAULT_ERROR'
      summary: List issued forecasts, the last one issued first
      tags:
      - Issued forecasts
      operationId: list_issued_forecasts
      security:
      - key:
        - read
      description: 'Role: `read`.'
  /v1/series/{series_id}/issued-forecasts/latest:
    get:
      parameters:
      - in: query
        name: csv_columns
        description: 'For CSV: exactly these columns, in this order. Default: those that the forecast has.'
        schema:
          type: array
          items:
            type: string
        required: false
        explode: true
        style: form
      - in: query
        name: csv_delimiter
        description: 'For CSV. Default: `comma`.'
        schema:
          type: string
          enum:
          - comma
          - semicolon
          - tab
          - pipe
        required: false
      - in: query
        name: csv_decimal
        description: 'For CSV: the decimal mark. Default: `point`.'
        schema:
          type: string
          enum:
          - point
          - comma
        required: false
      - in: query
        name: csv_timezone
        description: 'For CSV: the IANA zone of its times, such as UTC. Default: the series''.'
        schema:
          type: string
        required: false
      - in: query
        name: format
        description: 'Default: by the Accept header, else JSON.'
        schema:
          type: string
          enum:
          - json
          - csv
        required: false
      - in: query
        name: product
        schema:
          type: string
          default: next-day
          enum:
          - next-hour
          - next-day
          - peak
          - energy
          - curve
          - weekly
        required: false
      - in: query
        name: date
        description: 'The local day that was forecast. Default: any.'
        schema:
          type: string
          format: date
        required: false
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/IssuedForecast'
            text/csv:
              schema:
                type: string
              example: 'start,end,value,q0.5

                2026-03-05T00:00:00-05:00,2026-03-05T01:00:00-05:00,812.4,812.1

                '
        '401':
          $ref: '#/components/responses/UNAUTHORIZED'
        '403':
          $ref: '#/components/responses/FORBIDDEN'
        '422':
          $ref: '#/components/responses/UNPROCESSABLE_CONTENT'
        '503':
          $ref: '#/components/responses/SERVICE_UNAVAILABLE'
        default:
          $ref: '#/components/responses/DEFAULT_ERROR'
      summary: Get the issued forecast with the latest `as_of` for a date
      tags:
      - Issued forecasts
      operationId: get_latest_issued_forecast
      security:
      - key:
        - read
      description: 'Role: `read`.'
    parameters:
    - in: path
      name: series_id
      schema:
        type: string
        pattern: ^[A-Za-z0-9][A-Za-z0-9._-]{0,99}$
      example: synthetic-demo
      required: true
  /v1/series/{series_id}/issued-forecasts/{issued_id}:
    get:
      parameters:
      - in: query
        name: csv_columns
        description: 'For CSV: exactly these columns, in this order. Default: those that the forecast has.'
        schema:
          type: array
          items:
            type: string
        required: false
        explode: true
        style: form
      - in: query
        name: csv_delimiter
        description: 'For CSV. Default: `comma`.'
        schema:
          type: string
          enum:
          - comma
          - semicolon
          - tab
          - pipe
        required: false
      - in: query
        name: csv_decimal
        description: 'For CSV: the decimal mark. Default: `point`.'
        schema:
          type: string
          enum:
          - point
          - comma
        required: false
      - in: query
        name: csv_timezone
        description: 'For CSV: the IANA zone of its times, such as UTC. Default: the series''.'
        schema:
          type: string
        required: false
      - in: query
        name: format
        description: 'Default: by the Accept header, else JSON.'
        schema:
          type: string
          enum:
          - json
          - csv
        required: false
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/IssuedForecast'
            text/csv:
              schema:
                type: string
              example: 'start,end,value,q0.5

                2026-03-05T00:00:00-05:00,2026-03-05T01:00:00-05:00,812.4,812.1

                '
        '401':
          $ref: '#/components/responses/UNAUTHORIZED'
        '403':
          $ref: '#/components/responses/FORBIDDEN'
        '422':
          $ref: '#/components/responses/UNPROCESSABLE_CONTENT'
        '503':
          $ref: '#/components/responses/SERVICE_UNAVAILABLE'
        default:
          $ref: '#/components/responses/DEFAULT_ERROR'
      summary: Get an issued forecast
      tags:
      - Issued forecasts
      operationId: get_issued_forecast
      security:
      - key:
        - read
      description: 'Role: `read`.'
    parameters:
    - in: path
      name: series_id
      schema:
        type: string
        pattern: ^[A-Za-z0-9][A-Za-z0-9._-]{0,99}$
      example: synthetic-demo
      required: true
    - in: path
      name: issued_id
      required: true
      schema:
        type: string
        minLength: 1
  /v1/observations:
    post:
      parameters:
      - in: query
        name: timestamp_column
        description: The column that holds the time.
        schema:
          type: string
        required: false
      - in: query
        name: temperature_column
        description: The column that holds the temperature.
        schema:
          type: string
        required: false
      - in: query
        name: humidity_column
        description: The column that holds the relative humidity.
        schema:
          type: string
        required: false
      - in: query
        name: wind_speed_column
        description: The column that holds the wind speed.
        schema:
          type: string
        required: false
      - in: query
        name: irradiance_column
        description: The column that holds the global irradiance.
        schema:
          type: string
        required: false
      - in: query
        name: cloud_cover_column
        description: The column that holds the cloud cover.
        schema:
          type: string
        required: false
      - in: query
        name: label
        description: Which end of its interval a time names.
        schema:
          type: string
          enum:
          - start
          - end
        required: false
      - in: query
        name: timezone
        description: 'Of the file''s clock. Default: the series''.'
        schema:
          type: string
        required: false
      - in: query
        name: date_order
        schema:
          type: string
          enum:
          - dmy
          - mdy
          - ymd
        required: false
      - in: query
        name: decimal
        description: The decimal mark.
        schema:
          type: string
          enum:
          - .
          - ','
        required: false
      - in: query
        name: interval_minutes
        description: 'What one row covers. Default: the rows'' spacing, or the series'' resolution.'
        schema:
          type: integer
          minimum: 1
          maximum: 1440
        required: false
      - in: query
        name: encoding
        description: Such as cp1252.
        schema:
          type: string
        required: false
      - in: query
        name: temperature_unit
        description: 'C, F, K, or 0.1C for tenths. Default: the file''s, else the series''.'
        schema:
          type: string
        required: false
      - in: query
        name: sheet
        description: The sheet of a workbook.
        schema:
          type: string
        required: false
      - in: query
        name: filter
        description: COLUMN=VALUE keeps only those rows. Repeated for one column, it adds up their load.
        schema:
          type: array
          items:
            type: string
        required: false
        explode: true
        style: form
      - in: query
        name: dry_run
        description: Show how the file is read, and store nothing.
        schema:
          type: boolean
          default: false
        required: false
      - in: query
        name: load_column
        description: The column that holds the load. Several are added up.
        schema:
          type: array
          items:
            type: string
        required: false
        explode: true
        style: form
      - in: query
        name: cumulative
        description: True if the load column is a meter's register, and false if it only looks like one.
        schema:
          type: boolean
        required: false
      - in: query
        name: resample
        description: Spread readings of up to an hour evenly over the intervals that they overlap.
        schema:
          type: boolean
        required: false
      - in: query
        name: load_unit
        description: 'Of the file, such as kW or MWh. Default: the header''s, else the series''.'
        schema:
          type: string
        required: false
      - in: query
        name: series_column
        description: The column that names each row's series.
        schema:
          type: string
        required: false
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/BulkReceipt'
        '401':
          $ref: '#/components/responses/UNAUTHORIZED'
        '403':
          $ref: '#/components/responses/FORBIDDEN'
        '422':
          $ref: '#/components/responses/UNPROCESSABLE_CONTENT'
        '503':
          $ref: '#/components/responses/SERVICE_UNAVAILABLE'
        default:
          $ref: '#/components/responses/DEFAULT_ERROR'
      summary: Upload load and weather for many series
      description: 'With `series_column`, that column names each row''s series. Without it, each column headed by a series''
        id is its

        load. Weather goes to each series of its row. The file is stored whole or not at all.


        Role: `write`.'
      tags:
      - Many series
      requestBody:
        required: true
        description: The format is told by the content, whatever the content type.
        content:
          text/csv:
            schema:
              type: string
            example: 'timestamp,north,south

              2026-03-04T09:00:00-05:00,1184.2,731.0

              '
          application/json:
            schema:
              $ref: '#/components/schemas/ObservationUpload'
            example:
              observations:
              - timestamp: '2026-03-04T09:00:00-05:00'
                north: 1184.2
                south: 731.0
          application/octet-stream:
            schema:
              type: string
              format: binary
          multipart/form-data:
            schema:
              type: object
              properties:
                file:
                  type: string
                  format: binary
              required:
              - file
      operationId: upload_many
      security:
      - key:
        - write
  /v1/tags:
    get:
      parameters:
      - in: query
        name: limit
        description: The most items on a page.
        schema:
          type: integer
          default: 100
          minimum: 1
          maximum: 1000
        required: false
      - in: query
        name: cursor
        description: Set by the previous page's `next`.
        schema:
          type: string
        required: false
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/TagList'
        '401':
          $ref: '#/components/responses/UNAUTHORIZED'
        '403':
          $ref: '#/components/responses/FORBIDDEN'
        '422':
          $ref: '#/components/responses/UNPROCESSABLE_CONTENT'
        '503':
          $ref: '#/components/responses/SERVICE_UNAVAILABLE'
        default:
          $ref: '#/components/responses/DEFAULT_ERROR'
      summary: List the tags in use
      tags:
      - Many series
      operationId: list_tags
      security:
      - key:
        - read
      description: 'Role: `read`.'
  /v1/models:
    post:
      responses:
        '202':
          description: Accepted
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/BulkJobs'
        '401':
          $ref: '#/components/responses/UNAUTHORIZED'
        '403':
          $ref: '#/components/responses/FORBIDDEN'
        '422':
          $ref: '#/components/responses/UNPROCESSABLE_CONTENT'
        '429':
          $ref: '#/components/responses/TOO_MANY_REQUESTS'
        '503':
          $ref: '#/components/responses/SERVICE_UNAVAILABLE'
        default:
          $ref: '#/components/responses/DEFAULT_ERROR'
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/BulkTraining'
            example:
              tag: feeders
              method: auto
      summary: Train up to 1,000 series
      description: 'Each gets a job, and a total''s waits for those of its members. `GET /v1/jobs?tag` follows them all.


        Role: `write`.'
      tags:
      - Many series
      operationId: train_many
      security:
      - key:
        - write
  /v1/issued-forecasts:
    post:
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/BulkIssued'
        '401':
          $ref: '#/components/responses/UNAUTHORIZED'
        '403':
          $ref: '#/components/responses/FORBIDDEN'
        '422':
          $ref: '#/components/responses/UNPROCESSABLE_CONTENT'
        '503':
          $ref: '#/components/responses/SERVICE_UNAVAILABLE'
        default:
          $ref: '#/components/responses/DEFAULT_ERROR'
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/BulkIssue'
            example:
              tag: feeders
              product: next-day
      summary: Issue a forecast for each of up to 1,000 series
      description: 'All are made as of the same moment. A series that fails is listed in `errors`, and the others are still
        issued.

        With `as_of`, sending it again issues only those that are missing.


        Role: `write`.'
      tags:
      - Many series
      operationId: issue_many
      security:
      - key:
        - write
  /v1/issued-forecasts/latest:
    get:
      parameters:
      - in: query
        name: csv_columns
        description: 'For CSV: exactly these columns, in this order. Default: those that the forecast has.'
        schema:
          type: array
          items:
            type: string
        required: false
        explode: true
        style: form
      - in: query
        name: csv_delimiter
        description: 'For CSV. Default: `comma`.'
        schema:
          type: string
          enum:
          - comma
          - semicolon
          - tab
          - pipe
        required: false
      - in: query
        name: csv_decimal
        description: 'For CSV: the decimal mark. Default: `point`.'
        schema:
          type: string
          enum:
          - point
          - comma
        required: false
      - in: query
        name: csv_timezone
        description: 'For CSV: the IANA zone of its times, such as UTC. Default: the series''.'
        schema:
          type: string
        required: false
      - in: query
        name: format
        description: 'Default: by the Accept header, else JSON.'
        schema:
          type: string
          enum:
          - json
          - csv
        required: false
      - in: query
        name: product
        schema:
          type: string
          default: next-day
          enum:
          - next-hour
          - next-day
          - peak
          - energy
          - curve
          - weekly
        required: false
      - in: query
        name: date
        description: 'The local day that was forecast. Default: any.'
        schema:
          type: string
          format: date
        required: false
      - in: query
        name: tag
        description: Selects the series that have this tag.
        schema:
          type: string
          example: feeders
        required: false
      - in: query
        name: series
        description: Their ids, in place of `tag`.
        schema:
          type: array
          minItems: 1
          items:
            type: string
        required: false
        explode: true
        style: form
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Collected'
            text/csv:
              schema:
                type: string
              example: 'series,start,end,value,q0.5,unit,as_of,fallback,warnings

                north,2026-03-05T00:00:00-05:00,2026-03-05T01:00:00-05:00,812.4,812.1,MW,2026-03-04T09:00:00-05:00,,

                '
        '401':
          $ref: '#/components/responses/UNAUTHORIZED'
        '403':
          $ref: '#/components/responses/FORBIDDEN'
        '422':
          $ref: '#/components/responses/UNPROCESSABLE_CONTENT'
        '503':
          $ref: '#/components/responses/SERVICE_UNAVAILABLE'
        default:
          $ref: '#/components/responses/DEFAULT_ERROR'
      summary: Get each series' issued forecast with the latest `as_of` for a date
      description: 'A series that has none is listed in `errors`. In CSV, the header `Clearload-Missing-Count` counts those,
        and

        `Clearload-Missing` names the first 30.


        Role: `read`.'
      tags:
      - Many series
      operationId: collect_many
      security:
      - key:
        - read
  /v1/series/{series_id}/adjustments:
    post:
      responses:
        '200':
          description: The same was there already, and nothing changed.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Adjustment'
        '201':
          description: Created
          headers:
            Location:
              description: Its URL.
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Adjustment'
        '401':
          $ref: '#/components/responses/UNAUTHORIZED'
        '403':
          $ref: '#/components/responses/FORBIDDEN'
        '422':
          $ref: '#/components/responses/UNPROCESSABLE_CONTENT'
        '503':
          $ref: '#/components/responses/SERVICE_UNAVAILABLE'
        default:
          $ref: '#/components/responses/DEFAULT_ERROR'
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/NewAdjustment'
      summary: Adjust the forecast load over a period
      description: 'It applies to every forecast made from now on, after any earlier adjustments. Issued forecasts do not
        change.


        Role: `write`.'
      tags:
      - Adjustments
      operationId: add_adjustment
      security:
      - key:
        - write
    parameters:
    - in: path
      name: series_id
      schema:
        type: string
        pattern: ^[A-Za-z0-9][A-Za-z0-9._-]{0,99}$
      example: synthetic-demo
      required: true
    get:
      parameters:
      - in: query
        name: limit
        description: The most items on a page.
        schema:
          type: integer
          default: 100
          minimum: 1
          maximum: 1000
        required: false
      - in: query
        name: cursor
        description: Set by the previous page's `next`.
        schema:
          type: integer
          minimum: -9007199254740992
          maximum: 9007199254740992
        required: false
      - in: query
        name: start
        description: Only those that end after this.
        schema:
          type: string
        required: false
      - in: query
        name: end
        description: Only those that start before this.
        schema:
          type: string
        required: false
      - in: query
        name: include_withdrawn
        schema:
          type: boolean
          default: false
        required: false
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/AdjustmentList'
        '401':
          $ref: '#/components/responses/UNAUTHORIZED'
        '403':
          $ref: '#/components/responses/FORBIDDEN'
        '422':
          $ref: '#/components/responses/UNPROCESSABLE_CONTENT'
        '503':
          $ref: '#/components/responses/SERVICE_UNAVAILABLE'
        default:
          $ref: '#/components/responses/DEFAULT_ERROR'
      summary: List adjustments, newest first
      tags:
      - Adjustments
      operationId: list_adjustments
      security:
      - key:
        - read
      description: 'Role: `read`.'
  /v1/series/{series_id}/adjustments/{adjustment_id}:
    get:
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Adjustment'
        '401':
          $ref: '#/components/responses/UNAUTHORIZED'
        '403':
          $ref: '#/components/responses/FORBIDDEN'
        '503':
          $ref: '#/components/responses/SERVICE_UNAVAILABLE'
        default:
          $ref: '#/components/responses/DEFAULT_ERROR'
      summary: Show an adjustment
      tags:
      - Adjustments
      operationId: get_adjustment
      security:
      - key:
        - read
      description: 'Role: `read`.'
    parameters:
    - in: path
      name: series_id
      schema:
        type: string
        pattern: ^[A-Za-z0-9][A-Za-z0-9._-]{0,99}$
      example: synthetic-demo
      required: true
    - in: path
      name: adjustment_id
      required: true
      schema:
        type: string
        minLength: 1
    delete:
      responses:
        '204':
          description: No Content
        '401':
          $ref: '#/components/responses/UNAUTHORIZED'
        '403':
          $ref: '#/components/responses/FORBIDDEN'
        '503':
          $ref: '#/components/responses/SERVICE_UNAVAILABLE'
        default:
          $ref: '#/components/responses/DEFAULT_ERROR'
      summary: Withdraw an adjustment
      description: 'It no longer applies. Its record stays, with `withdrawn_at`.


        Role: `write`.'
      tags:
      - Adjustments
      operationId: withdraw_adjustment
      security:
      - key:
        - write
  /v1/series/{series_id}/accuracy:
    get:
      parameters:
      - in: query
        name: start
        description: 'A date or a time. Default: 30 days before `end`.'
        schema:
          type: string
        required: false
      - in: query
        name: end
        description: 'Left out. Default: now.'
        schema:
          type: string
        required: false
      - in: query
        name: product
        description: 'Default: every product that was issued.'
        schema:
          type: string
          enum:
          - next-hour
          - next-day
          - peak
          - energy
          - curve
          - weekly
        required: false
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Accuracy'
        '401':
          $ref: '#/components/responses/UNAUTHORIZED'
        '403':
          $ref: '#/components/responses/FORBIDDEN'
        '422':
          $ref: '#/components/responses/UNPROCESSABLE_CONTENT'
        '503':
          $ref: '#/components/responses/SERVICE_UNAVAILABLE'
        default:
          $ref: '#/components/responses/DEFAULT_ERROR'
      summary: Score the issued forecasts by product, lead time and day
      description: '`degraded` is the flag to alarm on. Only the archive is scored: a forecast that was merely fetched leaves
        no trace.


        Role: `read`.'
      tags:
      - Accuracy
      operationId: get_accuracy
      security:
      - key:
        - read
    parameters:
    - in: path
      name: series_id
      schema:
        type: string
        pattern: ^[A-Za-z0-9][A-Za-z0-9._-]{0,99}$
      example: synthetic-demo
      required: true
  /v1/alerts:
    get:
      parameters:
      - in: query
        name: tag
        description: Selects the series that have this tag.
        schema:
          type: string
          example: feeders
        required: false
      - in: query
        name: series
        description: Their ids, in place of `tag`.
        schema:
          type: array
          minItems: 1
          items:
            type: string
        required: false
        explode: true
        style: form
      - in: query
        name: code
        description: Only this kind of alert.
        schema:
          type: string
          enum:
          - no_load
          - stale_load
          - future_load
          - no_model
          - schedule_failed
          - schedule_overdue
          - training_failed
          - export_failed
          - fallback
          - weather_estimated
          - weather_out_of_range
          - weather_forecast_implausible
          - station_silent
          - holidays_changed
          - calendar_empty
          - level_shift
          - load_replaced
          - load_implausible
          - load_at_zero
          - load_jump
          - load_gaps
          - member_silent
          - member_fallback
          - member_unavailable
          - no_forecast
          - over_capacity
          - accuracy_degraded
          - not_scored
        required: false
      - in: query
        name: severity
        schema:
          type: string
          enum:
          - alarm
          - warning
        required: false
      - in: query
        name: limit
        description: The most items on a page.
        schema:
          type: integer
          default: 100
          minimum: 1
          maximum: 1000
        required: false
      - in: query
        name: cursor
        description: Set by the previous page's `next`.
        schema:
          type: string
          maxLength: 200
        required: false
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/AlertList'
        '401':
          $ref: '#/components/responses/UNAUTHORIZED'
        '403':
          $ref: '#/components/responses/FORBIDDEN'
        '422':
          $ref: '#/components/responses/UNPROCESSABLE_CONTENT'
        '503':
          $ref: '#/components/responses/SERVICE_UNAVAILABLE'
        default:
          $ref: '#/components/responses/DEFAULT_ERROR'
      summary: List the open alerts, by series and code
      description: 'An alert closes by itself once its cause is gone.


        Role: `read`.'
      tags:
      - Alerts
      operationId: list_alerts
      security:
      - key:
        - read
  /v1/webhooks:
    post:
      responses:
        '200':
          description: The same was there already, and nothing changed.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/CreatedWebhook'
        '201':
          description: Created
          headers:
            Location:
              description: Its URL.
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/CreatedWebhook'
        '401':
          $ref: '#/components/responses/UNAUTHORIZED'
        '403':
          $ref: '#/components/responses/FORBIDDEN'
        '422':
          $ref: '#/components/responses/UNPROCESSABLE_CONTENT'
        '503':
          $ref: '#/components/responses/SERVICE_UNAVAILABLE'
        default:
          $ref: '#/components/responses/DEFAULT_ERROR'
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/NewWebhook'
            example:
              url: https://ems.example.com/hooks
              events:
              - alert.opened
      summary: Create a webhook
      description: 'Messages are signed by the Standard Webhooks specification, with the `secret` of this reply.


        Role: `admin`.'
      tags:
      - Webhooks
      operationId: create_webhook
      security:
      - key:
        - admin
    get:
      parameters:
      - in: query
        name: limit
        description: The most items on a page.
        schema:
          type: integer
          default: 100
          minimum: 1
          maximum: 1000
        required: false
      - in: query
        name: cursor
        description: Set by the previous page's `next`.
        schema:
          type: integer
          minimum: -9007199254740992
          maximum: 9007199254740992
        required: false
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/WebhookList'
        '401':
          $ref: '#/components/responses/UNAUTHORIZED'
        '403':
          $ref: '#/components/responses/FORBIDDEN'
        '422':
          $ref: '#/components/responses/UNPROCESSABLE_CONTENT'
        '503':
          $ref: '#/components/responses/SERVICE_UNAVAILABLE'
        default:
          $ref: '#/components/responses/DEFAULT_ERROR'
      summary: List webhooks, newest first
      tags:
      - Webhooks
      operationId: list_webhooks
      security:
      - key:
        - admin
      description: 'Role: `admin`.'
  /v1/webhooks/{webhook_id}:
    get:
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Webhook'
        '401':
          $ref: '#/components/responses/UNAUTHORIZED'
        '403':
          $ref: '#/components/responses/FORBIDDEN'
        '503':
          $ref: '#/components/responses/SERVICE_UNAVAILABLE'
        default:
          $ref: '#/components/responses/DEFAULT_ERROR'
      summary: Show a webhook
      tags:
      - Webhooks
      operationId: get_webhook
      security:
      - key:
        - admin
      description: 'Role: `admin`.'
    parameters:
    - in: path
      name: webhook_id
      required: true
      schema:
        type: string
        minLength: 1
    patch:
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Webhook'
        '401':
          $ref: '#/components/responses/UNAUTHORIZED'
        '403':
          $ref: '#/components/responses/FORBIDDEN'
        '422':
          $ref: '#/components/responses/UNPROCESSABLE_CONTENT'
        '503':
          $ref: '#/components/responses/SERVICE_UNAVAILABLE'
        default:
          $ref: '#/components/responses/DEFAULT_ERROR'
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/WebhookChange'
            example:
              enabled: true
      summary: Disable, enable or move a webhook
      tags:
      - Webhooks
      operationId: change_webhook
      security:
      - key:
        - admin
      description: 'Role: `admin`.'
    delete:
      responses:
        '204':
          description: No Content
        '401':
          $ref: '#/components/responses/UNAUTHORIZED'
        '403':
          $ref: '#/components/responses/FORBIDDEN'
        '503':
          $ref: '#/components/responses/SERVICE_UNAVAILABLE'
        default:
          $ref: '#/components/responses/DEFAULT_ERROR'
      summary: Delete a webhook and its messages
      tags:
      - Webhooks
      operationId: delete_webhook
      security:
      - key:
        - admin
      description: 'Role: `admin`.'
  /v1/webhooks/{webhook_id}/deliveries:
    get:
      parameters:
      - in: query
        name: limit
        description: The most items on a page.
        schema:
          type: integer
          default: 100
          minimum: 1
          maximum: 1000
        required: false
      - in: query
        name: cursor
        description: Set by the previous page's `next`.
        schema:
          type: integer
          minimum: -9007199254740992
          maximum: 9007199254740992
        required: false
      - in: query
        name: status
        schema:
          type: string
          enum:
          - pending
          - delivered
          - failed
        required: false
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/DeliveryList'
        '401':
          $ref: '#/components/responses/UNAUTHORIZED'
        '403':
          $ref: '#/components/responses/FORBIDDEN'
        '422':
          $ref: '#/components/responses/UNPROCESSABLE_CONTENT'
        '503':
          $ref: '#/components/responses/SERVICE_UNAVAILABLE'
        default:
          $ref: '#/components/responses/DEFAULT_ERROR'
      summary: List a webhook's messages, newest first
      tags:
      - Webhooks
      operationId: list_webhook_deliveries
      security:
      - key:
        - admin
      description: 'Role: `admin`.'
    parameters:
    - in: path
      name: webhook_id
      required: true
      schema:
        type: string
        minLength: 1
  /v1/webhooks/{webhook_id}/test:
    post:
      responses:
        '202':
          description: Accepted
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Delivery'
        '401':
          $ref: '#/components/responses/UNAUTHORIZED'
        '403':
          $ref: '#/components/responses/FORBIDDEN'
        '429':
          $ref: '#/components/responses/TOO_MANY_REQUESTS'
        '503':
          $ref: '#/components/responses/SERVICE_UNAVAILABLE'
        default:
          $ref: '#/components/responses/DEFAULT_ERROR'
      summary: Send a message of the type `webhook.test`
      tags:
      - Webhooks
      operationId: test_webhook
      security:
      - key:
        - admin
      description: 'Role: `admin`.'
    parameters:
    - in: path
      name: webhook_id
      required: true
      schema:
        type: string
        minLength: 1
  /v1/webhooks/{webhook_id}/retry:
    post:
      responses:
        '202':
          description: Accepted
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Webhook'
        '401':
          $ref: '#/components/responses/UNAUTHORIZED'
        '403':
          $ref: '#/components/responses/FORBIDDEN'
        '429':
          $ref: '#/components/responses/TOO_MANY_REQUESTS'
        '503':
          $ref: '#/components/responses/SERVICE_UNAVAILABLE'
        default:
          $ref: '#/components/responses/DEFAULT_ERROR'
      summary: Send the pending and the failed messages now
      tags:
      - Webhooks
      operationId: retry_webhook
      security:
      - key:
        - admin
      description: 'Role: `admin`.'
    parameters:
    - in: path
      name: webhook_id
      required: true
      schema:
        type: string
        minLength: 1
  /v1/audit:
    get:
      parameters:
      - in: query
        name: limit
        description: The most items on a page.
        schema:
          type: integer
          default: 100
          minimum: 1
          maximum: 1000
        required: false
      - in: query
        name: cursor
        description: Set by the previous page's `next`.
        schema:
          type: integer
          minimum: -9007199254740992
          maximum: 9007199254740992
        required: false
      - in: query
        name: key
        description: Only what the key of this name did.
        schema:
          type: string
        required: false
      - in: query
        name: series
        description: Only what was done to this series.
        schema:
          type: string
        required: false
      - in: query
        name: outcome
        schema:
          type: string
          enum:
          - done
          - refused
        required: false
      - in: query
        name: start
        description: A date or a time; UTC unless it has an offset.
        schema:
          type: string
        required: false
      - in: query
        name: end
        description: Left out of the period.
        schema:
          type: string
        required: false
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/AuditList'
        '401':
          $ref: '#/components/responses/UNAUTHORIZED'
        '403':
          $ref: '#/components/responses/FORBIDDEN'
        '422':
          $ref: '#/components/responses/UNPROCESSABLE_CONTENT'
        '503':
          $ref: '#/components/responses/SERVICE_UNAVAILABLE'
        default:
          $ref: '#/components/responses/DEFAULT_ERROR'
      summary: List the audit log, newest first
      tags:
      - Audit
      operationId: list_audit_entries
      security:
      - key:
        - admin
      description: 'Role: `admin`.'
  /healthz:
    get:
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Health'
        default:
          $ref: '#/components/responses/DEFAULT_ERROR'
      summary: Answer as long as the process runs
      tags:
      - Probes
      operationId: get_health
      security: []
  /readyz:
    get:
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Health'
        default:
          $ref: '#/components/responses/DEFAULT_ERROR'
      summary: Answer 200 if the database and the artifact store are reachable, and 503 if not
      tags:
      - Probes
      operationId: get_readiness
      security: []
tags:
- name: Series
  description: A series is one metered load, with its clock, units and holidays.
- name: Observations
  description: Measured load and weather. Stored values are never altered by cleaning.
- name: Weather forecasts
  description: Every run is kept; a forecast uses the newest one issued by its as_of.
- name: Stations
  description: A station holds weather that many series share. Every key may read it; a key that is limited to some series
    cannot change it.
- name: Events
  description: Days and periods that the utility knows and no calendar does.
- name: Drivers
  description: What drives a series' load, from its history alone. No model is needed.
- name: Models
  description: A model is a method trained on one series. It never changes.
- name: Jobs
  description: Long work answers 202 with a job. Poll it until it has finished.
- name: Forecasts
  description: Load ahead, with quantiles and the reasons for it.
- name: Backtests
  description: A past period, forecast as it would have been, and scored.
- name: Schedules
  description: Issuing and retraining by the series' own clock, each run exactly once.
- name: Shared schedules
  description: One schedule for many series. It runs on each series' own clock.
- name: Issued forecasts
  description: What was issued, just as it was. Nothing here can be changed or deleted.
- name: Many series
  description: One request for a whole network. `tag`, or a list of ids in `series`, selects them.
- name: Adjustments
  description: A dispatcher's changes to the forecast load, each with its reason and author.
- name: Accuracy
  description: Issued forecasts, scored against the readings that have since arrived.
- name: Alerts
  description: What needs attention now. The console, /metrics and webhooks share this list.
- name: Webhooks
  description: Signed messages to your systems about issued forecasts, finished jobs and alerts.
- name: Audit
  description: Every write, and every write that a key was not allowed, with the key's name.
- name: Probes
  description: For load balancers and supervisors.
openapi: 3.1.0
components:
  schemas:
    Problem:
      type: object
      properties:
        title:
          type: string
          example: Not Found
        status:
          type: integer
          example: 404
        code:
          type: string
          description: Stable, for programs.
          example: series_not_found
        detail:
          type: string
          description: The cause and the remedy.
          example: There is no series 'north'. GET /v1/series lists them.
        errors:
          type: object
          description: What is wrong with each field or parameter.
          example: {}
          additionalProperties:
            type: string
      required:
      - code
      - detail
      - status
      - title
      additionalProperties: true
    PaginationMetadata:
      type: object
      properties:
        total:
          type: integer
          description: Total number of items.
        total_pages:
          type: integer
          description: Total number of pages.
        first_page:
          type: integer
          description: First available page number.
        last_page:
          type: integer
          description: Last available page number.
        page:
          type: integer
          description: Current page number.
        previous_page:
          type: integer
          description: Previous page number.
        next_page:
          type: integer
          description: Next page number.
      additionalProperties: false
    Span:
      type: object
      properties:
        start:
          type: string
          description: Of the first reading.
          example: '2024-01-01T00:00:00-05:00'
          format: date-time
        end:
          type: string
          description: Of the last reading.
          example: '2026-03-05T09:00:00-05:00'
          format: date-time
        readings:
          type: integer
          example: 19065
      required:
      - end
      - readings
      - start
      additionalProperties: true
    Series:
      type: object
      properties:
        timezone:
          type: string
          description: An IANA name.
          example: America/New_York
        resolution_minutes:
          type: integer
          default: 60
          enum:
          - 5
          - 10
          - 15
          - 30
          - 60
        unit:
          type: string
          default: MW
          description: W, kW, MW and GW convert; any other text is only a label.
        temperature_unit:
          type: string
          default: C
          enum:
          - C
          - F
        country:
          type:
          - string
          - 'null'
          default: null
          description: An ISO 3166 code, for holidays.
          example: US
        subdivision:
          type:
          - string
          - 'null'
          default: null
          description: A state or province, for holidays.
          example: NY
        school_holidays:
          type: boolean
          default: false
          description: Whether models learn the effect of the region's school holidays.
        latitude:
          type:
          - number
          - 'null'
          default: null
          minimum: -90.0
          maximum: 90.0
          description: Degrees north of the load, for the sun's position.
          example: 42.65
        longitude:
          type:
          - number
          - 'null'
          default: null
          minimum: -180.0
          maximum: 180.0
          description: Degrees east of the load.
          example: -73.75
        stations:
          type: array
          description: Ids of the weather stations that training chooses among.
          example: []
          maxItems: 50
          items:
            type: string
        inputs:
          type: array
          description: Further numeric variables, read and learnt like weather.
          example:
          - price
          maxItems: 20
          items:
            type: string
        members:
          type: array
          description: Ids of the series that this one is the total of.
          example: []
          maxItems: 1000
          items:
            type: string
        like:
          type: array
          description: Ids of the series that a short history may learn from.
          example: []
          maxItems: 10
          items:
            type: string
        tags:
          type: array
          description: Labels, for selecting many series at once.
          example: []
          maxItems: 20
          items:
            type: string
        capacity:
          type:
          - number
          - 'null'
          default: null
          minimum: 0.0
          description: The most load that it should carry, in its own unit.
        description:
          type:
          - string
          - 'null'
          default: null
          maxLength: 500
          description: Free text.
          example: North zone
        id:
          type: string
          example: north
        created_at:
          type: string
          example: '2026-03-05T09:00:00-05:00'
          format: date-time
        data:
          type: object
          description: What is stored of each variable.
          additionalProperties:
            $ref: '#/components/schemas/Span'
        active_models:
          type: object
          description: The id of each product's default model.
          example:
            next-day: 5f0c1d9e7a3b42c8e6d1f470
          additionalProperties:
            type: string
      required:
      - active_models
      - created_at
      - data
      - id
      - timezone
      additionalProperties: true
    SeriesList:
      type: object
      properties:
        next:
          type:
          - string
          - 'null'
          description: The path and query of the next page, or null on the last.
        series:
          type: array
          items:
            $ref: '#/components/schemas/Series'
      required:
      - next
      - series
      additionalProperties: true
    SeriesSettings:
      type: object
      properties:
        timezone:
          type: string
          description: An IANA name.
          example: America/New_York
        resolution_minutes:
          type: integer
          default: 60
          enum:
          - 5
          - 10
          - 15
          - 30
          - 60
        unit:
          type: string
          default: MW
          description: W, kW, MW and GW convert; any other text is only a label.
        temperature_unit:
          type: string
          default: C
          enum:
          - C
          - F
        country:
          type:
          - string
          - 'null'
          default: null
          description: An ISO 3166 code, for holidays.
          example: US
        subdivision:
          type:
          - string
          - 'null'
          default: null
          description: A state or province, for holidays.
          example: NY
        school_holidays:
          type: boolean
          default: false
          description: Whether models learn the effect of the region's school holidays.
        latitude:
          type:
          - number
          - 'null'
          default: null
          minimum: -90.0
          maximum: 90.0
          description: Degrees north of the load, for the sun's position.
          example: 42.65
        longitude:
          type:
          - number
          - 'null'
          default: null
          minimum: -180.0
          maximum: 180.0
          description: Degrees east of the load.
          example: -73.75
        stations:
          type: array
          description: Ids of the weather stations that training chooses among.
          example: []
          maxItems: 50
          items:
            type: string
        inputs:
          type: array
          description: Further numeric variables, read and learnt like weather.
          example:
          - price
          maxItems: 20
          items:
            type: string
        members:
          type: array
          description: Ids of the series that this one is the total of.
          example: []
          maxItems: 1000
          items:
            type: string
        like:
          type: array
          description: Ids of the series that a short history may learn from.
          example: []
          maxItems: 10
          items:
            type: string
        tags:
          type: array
          description: Labels, for selecting many series at once.
          example: []
          maxItems: 20
          items:
            type: string
        capacity:
          type:
          - number
          - 'null'
          default: null
          minimum: 0.0
          description: The most load that it should carry, in its own unit.
        description:
          type:
          - string
          - 'null'
          default: null
          maxLength: 500
          description: Free text.
          example: North zone
      required:
      - timezone
      additionalProperties: false
    Observation:
      type: object
      properties:
        timestamp:
          type: string
          description: The start of the interval.
          example: '2026-03-05T09:00:00-05:00'
          format: date-time
        load:
          type:
          - number
          - 'null'
          description: The average power, in the series' unit.
          example: 1184.2
        temperature:
          type:
          - number
          - 'null'
          description: In the series' temperature unit.
          example: 3.5
        humidity:
          type:
          - number
          - 'null'
          description: '%'
          example: 71
        wind_speed:
          type:
          - number
          - 'null'
          description: m/s
          example: 4.2
        irradiance:
          type:
          - number
          - 'null'
          description: W/m²
          example: 310
        cloud_cover:
          type:
          - number
          - 'null'
          description: '%'
          example: 40
      required:
      - timestamp
      additionalProperties: true
    ObservationUpload:
      type: object
      properties:
        observations:
          type: array
          description: An input, or in a file of many series a series' load, goes by its name.
          items:
            $ref: '#/components/schemas/Observation'
      required:
      - observations
      additionalProperties: false
    Interpretation:
      type: object
      properties:
        format:
          type: string
          description: Such as csv, json or xlsx.
          example: csv
        compression:
          type:
          - string
          - 'null'
          description: gzip or zip.
        encoding:
          type:
          - string
          - 'null'
          example: utf-8
        delimiter:
          type:
          - string
          - 'null'
          example: ','
        sheet:
          type:
          - string
          - 'null'
        header_row:
          type:
          - integer
          - 'null'
          example: 1
        layout:
          type: string
          description: '`long` has a row for each time, and `wide` a row for each day.'
          example: long
        publisher:
          type:
          - string
          - 'null'
          description: Whose standing conventions were applied.
        rows:
          type: integer
          description: Of data, after any filter.
          example: 8760
        timestamp_columns:
          type: array
          example:
          - timestamp
          items:
            type: string
        columns:
          type: object
          description: The file's column for each variable.
          example:
            load: Demand (MW)
          additionalProperties:
            type: string
        units:
          type: object
          description: Each variable's unit in the file, before conversion.
          example:
            load: MW
          additionalProperties:
            type: string
        unused_columns:
          type: array
          items:
            type: string
        filter:
          type: array
          items:
            type: string
        timezone:
          type:
          - string
          - 'null'
          description: The file's clock. Null if every time gave its own offset.
        label:
          type: string
          description: 'Which end of its interval a time names: `start` or `end`.'
          example: start
        date_order:
          type:
          - string
          - 'null'
          description: dmy, mdy or ymd.
        decimal:
          type:
          - string
          - 'null'
          description: The decimal mark.
          example: .
        interval_minutes:
          type:
          - number
          - 'null'
          description: What most rows cover.
          example: 60
        cumulative:
          type:
          - boolean
          - 'null'
          description: Whether the load column is a meter's register.
      required:
      - columns
      - compression
      - date_order
      - decimal
      - delimiter
      - encoding
      - filter
      - format
      - header_row
      - interval_minutes
      - label
      - layout
      - publisher
      - rows
      - sheet
      - timestamp_columns
      - timezone
      - units
      - unused_columns
      additionalProperties: true
    Warning:
      type: object
      properties:
        code:
          type: string
          description: Stable, for programs.
          example: estimated_weather
        detail:
          type: string
          description: For people.
          example: No weather forecast covers 24 of the hours, so they were estimated.
      required:
      - code
      - detail
      additionalProperties: true
    IssueChanges:
      type: object
      properties:
        inserted:
          type: integer
          description: Timestamps for which nothing was stored.
          example: 24
        updated:
          type: integer
          description: Timestamps at which a value was changed or added.
          example: 0
        unchanged:
          type: integer
          description: Timestamps whose values were all stored already.
          example: 0
        issued_at:
          type: string
          example: '2026-03-05T09:00:00-05:00'
          format: date-time
      required:
      - inserted
      - issued_at
      - unchanged
      - updated
      additionalProperties: true
    ObservationReceipt:
      type: object
      properties:
        inserted:
          type: integer
          description: Timestamps for which nothing was stored.
          example: 24
        updated:
          type: integer
          description: Timestamps at which a value was changed or added.
          example: 0
        unchanged:
          type: integer
          description: Timestamps whose values were all stored already.
          example: 0
        dry_run:
          type: boolean
          description: If true, the counts say what would happen.
          example: false
        interpretation:
          $ref: '#/components/schemas/Interpretation'
        warnings:
          type: array
          items:
            $ref: '#/components/schemas/Warning'
        preview:
          type: array
          description: On a dry run, the first rows as they would be stored.
          items:
            $ref: '#/components/schemas/Observation'
        weather_forecast:
          description: Where weather in the future went.
          $ref: '#/components/schemas/IssueChanges'
      required:
      - dry_run
      - inserted
      - interpretation
      - unchanged
      - updated
      - warnings
      additionalProperties: true
    FittingSettings:
      type: object
      properties:
        timezone:
          type: string
          example: Europe/Paris
        resolution_minutes:
          type: integer
          description: The finest that the load fits.
          example: 30
        unit:
          type: string
          description: The file's, or MW if it names none.
          example: kW
        temperature_unit:
          type: string
          enum:
          - C
          - F
          description: The file's. If it names none, F where it is too warm for C.
      required:
      - resolution_minutes
      - temperature_unit
      - timezone
      - unit
      additionalProperties: true
    Preview:
      type: object
      properties:
        settings:
          description: To create the series with.
          $ref: '#/components/schemas/FittingSettings'
        interpretation:
          $ref: '#/components/schemas/Interpretation'
        warnings:
          type: array
          items:
            $ref: '#/components/schemas/Warning'
        preview:
          type: array
          description: The first rows, as they would be stored under those settings.
          items:
            $ref: '#/components/schemas/Observation'
      required:
      - interpretation
      - preview
      - settings
      - warnings
      additionalProperties: true
    ObservationList:
      type: object
      properties:
        next:
          type:
          - string
          - 'null'
          description: The path and query of the next page, or null on the last.
        observations:
          type: array
          items:
            $ref: '#/components/schemas/Observation'
      required:
      - next
      - observations
      additionalProperties: true
    Deleted:
      type: object
      properties:
        deleted:
          type: integer
          description: Timestamps that lost a reading.
          example: 24
      required:
      - deleted
      additionalProperties: true
    Flag:
      type: object
      properties:
        variable:
          type: string
          description: One of load, temperature, humidity, wind_speed, irradiance, cloud_cover and a series' inputs.
          example: load
        start:
          type: string
          example: '2026-03-05T09:00:00-05:00'
          format: date-time
        end:
          type: string
          example: '2026-03-05T10:00:00-05:00'
          format: date-time
        reason:
          type: string
          description: Stable, for programs.
          example: spike
        detail:
          type: string
          example: 1 reading of 11842 MW. The jump is far larger than is usual.
        station:
          type:
          - string
          - 'null'
          description: Null for the series' own readings.
          example: albany
      required:
      - detail
      - end
      - reason
      - start
      - station
      - variable
      additionalProperties: true
    Quality:
      type: object
      properties:
        next:
          type:
          - string
          - 'null'
          description: The path and query of the next page, or null on the last.
        flags:
          type: array
          description: In time order.
          items:
            $ref: '#/components/schemas/Flag'
        total:
          type: integer
          description: Flags in the period, over all pages.
          example: 1
      required:
      - flags
      - next
      - total
      additionalProperties: true
    WeatherRow:
      type: object
      properties:
        timestamp:
          type: string
          description: The start of the interval.
          example: '2026-03-05T09:00:00-05:00'
          format: date-time
        issued_at:
          type: string
          description: Of its run, where a body holds many.
          example: '2026-03-05T09:00:00-05:00'
          format: date-time
        temperature:
          type:
          - number
          - 'null'
          description: In the series' temperature unit.
          example: 3.5
        humidity:
          type:
          - number
          - 'null'
          description: '%'
          example: 71
        wind_speed:
          type:
          - number
          - 'null'
          description: m/s
          example: 4.2
        irradiance:
          type:
          - number
          - 'null'
          description: W/m²
          example: 310
        cloud_cover:
          type:
          - number
          - 'null'
          description: '%'
          example: 40
      required:
      - timestamp
      additionalProperties: true
    WeatherUpload:
      type: object
      properties:
        observations:
          type: array
          description: An input goes by its name.
          items:
            $ref: '#/components/schemas/WeatherRow'
      required:
      - observations
      additionalProperties: false
    WeatherReceipt:
      type: object
      properties:
        inserted:
          type: integer
          description: Timestamps for which nothing was stored.
          example: 24
        updated:
          type: integer
          description: Timestamps at which a value was changed or added.
          example: 0
        unchanged:
          type: integer
          description: Timestamps whose values were all stored already.
          example: 0
        dry_run:
          type: boolean
          description: If true, the counts say what would happen.
          example: false
        interpretation:
          $ref: '#/components/schemas/Interpretation'
        warnings:
          type: array
          items:
            $ref: '#/components/schemas/Warning'
        preview:
          type: array
          description: On a dry run, the first rows as they would be stored.
          items:
            $ref: '#/components/schemas/Observation'
        issued_at:
          type:
          - string
          - 'null'
          description: Of the newest run in the file. Null if the file held no weather.
          example: '2026-03-05T09:00:00-05:00'
          format: date-time
        runs:
          type: integer
          description: Weather forecast runs in the file. The counts of timestamps add up over them.
          example: 1
      required:
      - dry_run
      - inserted
      - interpretation
      - issued_at
      - runs
      - unchanged
      - updated
      - warnings
      additionalProperties: true
    WeatherIssue:
      type: object
      properties:
        issued_at:
          type: string
          example: '2026-03-05T09:00:00-05:00'
          format: date-time
        start:
          type: string
          example: '2026-03-05T09:00:00-05:00'
          format: date-time
        end:
          type: string
          example: '2026-03-12T09:00:00-04:00'
          format: date-time
        variables:
          type: array
          example:
          - temperature
          items:
            type: string
      required:
      - end
      - issued_at
      - start
      - variables
      additionalProperties: true
    WeatherIssueList:
      type: object
      properties:
        next:
          type:
          - string
          - 'null'
          description: The path and query of the next page, or null on the last.
        weather_forecasts:
          type: array
          items:
            $ref: '#/components/schemas/WeatherIssue'
      required:
      - next
      - weather_forecasts
      additionalProperties: true
    WeatherRows:
      type: object
      properties:
        observations:
          type: array
          description: At the times that were uploaded, in the form that an upload takes.
          items:
            $ref: '#/components/schemas/Observation'
      required:
      - observations
      additionalProperties: true
    Credit:
      type: object
      properties:
        text:
          type: string
          example: Weather data by Open-Meteo.com
        url:
          type: string
          description: What the text should link to.
          example: https://open-meteo.com/
        licence:
          type: string
          example: CC BY 4.0
        licence_url:
          type: string
      required:
      - licence
      - licence_url
      - text
      - url
      additionalProperties: true
    FetchError:
      type: object
      properties:
        code:
          type: string
          example: provider_timeout
        detail:
          type: string
          description: The cause and the remedy.
      required:
      - code
      - detail
      additionalProperties: true
    Fetch:
      type: object
      properties:
        status:
          type: string
          enum:
          - 'off'
          - due
          - running
          - failed
          - ok
          description: '`off` until the operator turns the provider on.'
        attempted_at:
          type:
          - string
          - 'null'
          description: When the last fetch began.
          example: '2026-03-05T09:00:00-05:00'
          format: date-time
        succeeded_at:
          type:
          - string
          - 'null'
          description: When one last ended with no error.
          example: '2026-03-05T09:00:00-05:00'
          format: date-time
        next_at:
          type:
          - string
          - 'null'
          description: Null while it is off or running.
          example: '2026-03-05T09:00:00-05:00'
          format: date-time
        failures:
          type: integer
          description: How many fetches in a row have failed.
          example: 0
        error:
          description: Of the last fetch.
          anyOf:
          - $ref: '#/components/schemas/FetchError'
          - type: 'null'
        warnings:
          type: array
          description: Of the newest run.
          items:
            $ref: '#/components/schemas/Warning'
      required:
      - attempted_at
      - error
      - failures
      - next_at
      - status
      - succeeded_at
      - warnings
      additionalProperties: true
    Station:
      type: object
      properties:
        timezone:
          type: string
          description: 'An IANA name: the clock of its files.'
          example: America/New_York
        temperature_unit:
          type: string
          default: C
          enum:
          - C
          - F
          description: Each series that uses it converts to its own.
        latitude:
          type:
          - number
          - 'null'
          default: null
          minimum: -90.0
          maximum: 90.0
          description: Degrees north.
          example: 42.75
        longitude:
          type:
          - number
          - 'null'
          default: null
          minimum: -180.0
          maximum: 180.0
          description: Degrees east.
          example: -73.8
        provider:
          type:
          - string
          - 'null'
          default: null
          enum:
          - open-meteo
          - met-norway
          - null
          description: Where its weather is fetched from. It needs coordinates.
        description:
          type:
          - string
          - 'null'
          default: null
          maxLength: 500
          description: Free text.
          example: Airport
        id:
          type: string
          example: albany
        created_at:
          type: string
          example: '2026-03-05T09:00:00-05:00'
          format: date-time
        credit:
          description: To show beside its provider's weather, or null.
          anyOf:
          - $ref: '#/components/schemas/Credit'
          - type: 'null'
        data:
          type: object
          description: What is measured of each variable.
          additionalProperties:
            $ref: '#/components/schemas/Span'
        newest_weather_forecast:
          description: The newest run issued by now, or null.
          anyOf:
          - $ref: '#/components/schemas/WeatherIssue'
          - type: 'null'
        fetch:
          description: Null with no provider.
          anyOf:
          - $ref: '#/components/schemas/Fetch'
          - type: 'null'
      required:
      - created_at
      - credit
      - data
      - fetch
      - id
      - newest_weather_forecast
      - timezone
      additionalProperties: true
    StationList:
      type: object
      properties:
        next:
          type:
          - string
          - 'null'
          description: The path and query of the next page, or null on the last.
        stations:
          type: array
          items:
            $ref: '#/components/schemas/Station'
      required:
      - next
      - stations
      additionalProperties: true
    StationSettings:
      type: object
      properties:
        timezone:
          type: string
          description: 'An IANA name: the clock of its files.'
          example: America/New_York
        temperature_unit:
          type: string
          default: C
          enum:
          - C
          - F
          description: Each series that uses it converts to its own.
        latitude:
          type:
          - number
          - 'null'
          default: null
          minimum: -90.0
          maximum: 90.0
          description: Degrees north.
          example: 42.75
        longitude:
          type:
          - number
          - 'null'
          default: null
          minimum: -180.0
          maximum: 180.0
          description: Degrees east.
          example: -73.8
        provider:
          type:
          - string
          - 'null'
          default: null
          enum:
          - open-meteo
          - met-norway
          - null
          description: Where its weather is fetched from. It needs coordinates.
        description:
          type:
          - string
          - 'null'
          default: null
          maxLength: 500
          description: Free text.
          example: Airport
      required:
      - timezone
      additionalProperties: false
    NewEvent:
      type: object
      properties:
        start:
          type: string
          description: A date or a time.
          example: '2026-12-24'
        end:
          type:
          - string
          - 'null'
          description: 'Left out. Default, if `start` is a date: the next.'
          example: '2027-01-02'
        name:
          type: string
          maxLength: 100
          pattern: \s*\S
          description: The same for every occurrence.
          example: Winter closure
        kind:
          type: string
          default: event
          enum:
          - event
          - holiday
          - outage
          - working_day
          description: Models learn the effect of an `event` from earlier ones of the same name. A `holiday` also counts as
            a public holiday, so it has an effect the first time. A `working_day` makes a weekend day or a holiday count as
            a day of work. The load of an `outage` is treated as not measured.
      required:
      - name
      - start
      additionalProperties: false
    Event:
      type: object
      properties:
        id:
          type: string
          example: 5f0c1d9e7a3b42c8e6d1f470
        start:
          type: string
          example: '2026-03-05T09:00:00-05:00'
          format: date-time
        end:
          type: string
          example: '2026-03-05T17:00:00-05:00'
          format: date-time
        name:
          type: string
          example: Winter closure
        kind:
          type: string
          enum:
          - event
          - holiday
          - outage
          - working_day
          description: Models learn the effect of an `event` from earlier ones of the same name. A `holiday` also counts as
            a public holiday, so it has an effect the first time. A `working_day` makes a weekend day or a holiday count as
            a day of work. The load of an `outage` is treated as not measured.
        created_at:
          type: string
          example: '2026-03-05T09:00:00-05:00'
          format: date-time
        withdrawn_at:
          type:
          - string
          - 'null'
          description: Null while it is in force.
          example: '2026-03-05T09:00:00-05:00'
          format: date-time
      required:
      - created_at
      - end
      - id
      - kind
      - name
      - start
      - withdrawn_at
      additionalProperties: true
    EventList:
      type: object
      properties:
        next:
          type:
          - string
          - 'null'
          description: The path and query of the next page, or null on the last.
        events:
          type: array
          items:
            $ref: '#/components/schemas/Event'
      required:
      - events
      - next
      additionalProperties: true
    Correlation:
      type: object
      properties:
        input:
          type: string
          example: min_temperature_1
        meaning:
          type: string
          example: lowest temperature of the day before
        days:
          type: integer
          description: On which both the input and the load are known.
          example: 1820
        average_load:
          type:
          - number
          - 'null'
          description: Pearson's correlation with the day's average load.
          example: -0.78
        peak_load:
          type:
          - number
          - 'null'
          description: And with its peak.
          example: -0.74
      required:
      - average_load
      - days
      - input
      - meaning
      - peak_load
      additionalProperties: true
    Composite:
      type: object
      properties:
        value:
          type: number
          description: The mean of the load's correlation and the size of the temperature's.
          example: 0.86
        load_input:
          type: string
          example: peak_load_1
        load_correlation:
          type: number
          example: 0.9
        temperature_input:
          type: string
          example: mean_temperature
        temperature_correlation:
          type: number
          example: -0.82
      required:
      - load_correlation
      - load_input
      - temperature_correlation
      - temperature_input
      - value
      additionalProperties: true
    Composites:
      type: object
      properties:
        average_load:
          anyOf:
          - $ref: '#/components/schemas/Composite'
          - type: 'null'
        peak_load:
          anyOf:
          - $ref: '#/components/schemas/Composite'
          - type: 'null'
      required:
      - average_load
      - peak_load
      additionalProperties: true
    Slope:
      type: object
      properties:
        threshold:
          type: number
          description: The day's average temperature at which it sets in.
          example: 13.5
        load_per_degree:
          type: number
          description: The extra load for each degree beyond the threshold.
          example: 61.2
        days:
          type: integer
          description: Beyond the threshold.
          example: 1130
      required:
      - days
      - load_per_degree
      - threshold
      additionalProperties: true
    TemperatureResponse:
      type: object
      properties:
        heating:
          description: Null if load does not rise with cold.
          anyOf:
          - $ref: '#/components/schemas/Slope'
          - type: 'null'
        cooling:
          description: Null if load does not rise with heat.
          anyOf:
          - $ref: '#/components/schemas/Slope'
          - type: 'null'
        explained:
          type: number
          description: The share of the variance left by the calendar and growth that these account for.
          example: 0.92
      required:
      - cooling
      - explained
      - heating
      additionalProperties: true
    TemperatureResponses:
      type: object
      properties:
        average_load:
          anyOf:
          - $ref: '#/components/schemas/TemperatureResponse'
          - type: 'null'
        peak_load:
          anyOf:
          - $ref: '#/components/schemas/TemperatureResponse'
          - type: 'null'
      required:
      - average_load
      - peak_load
      additionalProperties: true
    Trend:
      type: object
      properties:
        load_per_year:
          type: number
          example: 78.4
        percent_per_year:
          type:
          - number
          - 'null'
          description: Of the mean load. Null unless load stays well above zero.
          example: 3.6
        weather_corrected:
          type: boolean
      required:
      - load_per_year
      - percent_per_year
      - weather_corrected
      additionalProperties: true
    Trends:
      type: object
      properties:
        average_load:
          anyOf:
          - $ref: '#/components/schemas/Trend'
          - type: 'null'
        peak_load:
          anyOf:
          - $ref: '#/components/schemas/Trend'
          - type: 'null'
      required:
      - average_load
      - peak_load
      additionalProperties: true
    Year:
      type: object
      properties:
        year:
          type: integer
          example: 2025
        days:
          type: integer
          example: 365
        average_load:
          type: number
          example: 2310.5
        peak_load:
          type: number
          example: 4635.0
        change_percent:
          type:
          - number
          - 'null'
          description: Of average load, against the same days of the year before.
          example: 3.1
      required:
      - average_load
      - change_percent
      - days
      - peak_load
      - year
      additionalProperties: true
    Lag:
      type: object
      properties:
        hours:
          type: integer
          example: 24
        correlation:
          type:
          - number
          - 'null'
          example: 0.89
      required:
      - correlation
      - hours
      additionalProperties: true
    Drivers:
      type: object
      properties:
        series:
          type: string
          example: north
        unit:
          type: string
          example: MW
        temperature_unit:
          type: string
          example: C
        start:
          type: string
          description: Of the first load reading in the period.
          example: '2021-01-01T00:00:00-05:00'
          format: date-time
        end:
          type: string
          description: Of the last.
          example: '2026-03-05T09:00:00-05:00'
          format: date-time
        days:
          type: integer
          description: How many were analysed.
          example: 1821
        warnings:
          type: array
          items:
            $ref: '#/components/schemas/Warning'
        correlations:
          type: array
          items:
            $ref: '#/components/schemas/Correlation'
        composite_correlation:
          $ref: '#/components/schemas/Composites'
        temperature_response:
          $ref: '#/components/schemas/TemperatureResponses'
        growth:
          description: The linear trend.
          $ref: '#/components/schemas/Trends'
        years:
          type: array
          description: Each calendar year, as measured.
          items:
            $ref: '#/components/schemas/Year'
        autocorrelation:
          type: array
          description: Of hourly load, on all days, for lags of up to a week.
          items:
            $ref: '#/components/schemas/Lag'
      required:
      - autocorrelation
      - composite_correlation
      - correlations
      - days
      - end
      - growth
      - series
      - start
      - temperature_response
      - temperature_unit
      - unit
      - warnings
      - years
      additionalProperties: true
    Parameter:
      type: object
      properties:
        name:
          type: string
        type:
          type: string
          enum:
          - boolean
          - integer
          - number
          - string
        default: {}
        description:
          type: string
        choices:
          type:
          - array
          - 'null'
          items:
            type: string
        minimum:
          type:
          - number
          - 'null'
        maximum:
          type:
          - number
          - 'null'
      required:
      - choices
      - default
      - description
      - maximum
      - minimum
      - name
      - type
      additionalProperties: true
    Method:
      type: object
      properties:
        name:
          type: string
          example: gmdh
        summary:
          type: string
        source:
          type: string
          description: The publication that it follows.
        products:
          type: array
          example:
          - next-hour
          - next-day
          items:
            type: string
        min_days:
          type: integer
          description: Days of load that training needs.
          example: 28
        needs_temperature:
          type: boolean
        parameters:
          type: array
          items:
            $ref: '#/components/schemas/Parameter'
      required:
      - min_days
      - name
      - needs_temperature
      - parameters
      - products
      - source
      - summary
      additionalProperties: true
    MethodList:
      type: object
      properties:
        next:
          type:
          - string
          - 'null'
          description: The path and query of the next page, or null on the last.
        methods:
          type: array
          items:
            $ref: '#/components/schemas/Method'
      required:
      - methods
      - next
      additionalProperties: true
    Training:
      type: object
      properties:
        method:
          type: string
          default: auto
          enum:
          - auto
          - regression
          - gmdh
          - tree
          - ann
          - local-ann
          - two-step
          - neuro-fuzzy
          - decomposition
          - least-squares
          - rbf-grnn
          - hierarchical
        start:
          type:
          - string
          - 'null'
          description: 'A date or a time. Default: the first reading.'
          example: '2023-01-01'
        end:
          type:
          - string
          - 'null'
          description: 'Left out. Default: after the last reading.'
          example: '2026-01-01'
        params:
          type: object
          description: The method's parameters, as GET /v1/methods lists them.
          example: {}
          additionalProperties: {}
        activate:
          type: string
          enum:
          - always
          - never
          - if-better
          description: By default an `auto` model is activated, and any other only for products that have no active model
            or one of the same method. `if-better` compares it with the active model on the same recent days.
      additionalProperties: false
    Comparison:
      type: object
      properties:
        incumbent_id:
          type: string
          description: The model that was active.
          example: 5f0c1d9e7a3b42c8e6d1f470
        products:
          type: array
          description: What it was active for.
          example:
          - next-day
          items:
            type: string
        better:
          type: boolean
          description: Whether the new model won.
        detail:
          type: string
          description: The verdict in words.
        figures:
          type:
          - object
          - 'null'
          description: The days and errors behind it; null if none could be had.
          additionalProperties: {}
      required:
      - better
      - detail
      - figures
      - incumbent_id
      - products
      additionalProperties: true
    JobResult:
      type: object
      properties:
        model_id:
          type: string
          description: Of a training.
          example: 5f0c1d9e7a3b42c8e6d1f470
        activated:
          type: array
          description: The products that the model became active for.
          example:
          - next-day
          items:
            type: string
        comparisons:
          type: array
          description: With activate=if-better, one for each model challenged.
          items:
            $ref: '#/components/schemas/Comparison'
        backtest_id:
          type: string
          description: Of a backtest.
          example: 5f0c1d9e7a3b42c8e6d1f470
      additionalProperties: true
    JobError:
      type: object
      properties:
        code:
          type: string
          example: not_enough_data
        detail:
          type: string
          description: The cause and the remedy.
      required:
      - code
      - detail
      additionalProperties: true
    Job:
      type: object
      properties:
        id:
          type: string
          example: 5f0c1d9e7a3b42c8e6d1f470
        kind:
          type: string
          description: '`training`, `backtest`, or `issue` for a scheduled issue that failed.'
          example: training
        series:
          type: string
          example: north
        status:
          type: string
          enum:
          - queued
          - running
          - succeeded
          - failed
          - cancelled
        progress:
          type: number
          description: From 0 to 1.
          example: 0.4
        result:
          anyOf:
          - $ref: '#/components/schemas/JobResult'
          - type: 'null'
        error:
          anyOf:
          - $ref: '#/components/schemas/JobError'
          - type: 'null'
        request:
          type: object
          description: What was asked for.
          example:
            method: auto
          additionalProperties: {}
        attempts:
          type: integer
          description: More than 1 if a worker died on it.
          example: 1
        created_at:
          type: string
          example: '2026-03-05T09:00:00-05:00'
          format: date-time
        started_at:
          type:
          - string
          - 'null'
          example: '2026-03-05T09:00:00-05:00'
          format: date-time
        finished_at:
          type:
          - string
          - 'null'
          example: '2026-03-05T09:00:00-05:00'
          format: date-time
      required:
      - attempts
      - created_at
      - error
      - finished_at
      - id
      - kind
      - progress
      - request
      - result
      - series
      - started_at
      - status
      additionalProperties: true
    Score:
      type: object
      properties:
        mape:
          type:
          - number
          - 'null'
          description: In percent. Null where load nears zero.
          example: 1.6
        mae:
          type: number
          example: 17.2
        rmse:
          type: number
          example: 23.9
        bias:
          type: number
          description: The mean of forecast less measured.
          example: -0.4
        count:
          type: integer
          description: Points scored. With none, the other figures say nothing.
          example: 8760
      required:
      - bias
      - count
      - mae
      - mape
      - rmse
      additionalProperties: true
    ModelWeather:
      type: object
      properties:
        variables:
          type: array
          description: The weather variables and inputs that it uses.
          example:
          - temperature
          items:
            type: string
        left_out:
          type: object
          description: Those that training had and did not use, each with the reason.
          example: {}
          additionalProperties:
            type: string
        stations:
          type: object
          description: Each station's weight. `(own)` is the series' own weather.
          example:
            albany: 0.7
            (own): 0.3
          additionalProperties:
            type: number
      required:
      - left_out
      - stations
      - variables
      additionalProperties: true
    Lender:
      type: object
      properties:
        series:
          type: string
          example: north
        model_id:
          type: string
          description: The model that was borrowed. The borrower keeps it, even once it has been deleted.
          example: 5f0c1d9e7a3b42c8e6d1f470
        weight:
          type: number
          description: Its share of each forecast.
          example: 0.7
      required:
      - model_id
      - series
      - weight
      additionalProperties: true
    Borrowing:
      type: object
      properties:
        own_weight:
          type: number
          description: The share of the model that was trained on the series' own history.
          example: 0.3
        lenders:
          type: array
          description: The heaviest first. A key that is limited to some series sees only those.
          items:
            $ref: '#/components/schemas/Lender'
        left_out:
          type: object
          description: The other series in `like`, each with the reason.
          example: {}
          additionalProperties:
            type: string
      required:
      - left_out
      - lenders
      - own_weight
      additionalProperties: true
    Reconciliation:
      type: object
      properties:
        method:
          type: string
          enum:
          - bottom-up
          - mint
        detail:
          type: string
          description: Why it was chosen.
        weights:
          type: object
          description: Under MinT, the share of the gap that each member takes.
          example: {}
          additionalProperties:
            type: number
        validation:
          type:
          - object
          - 'null'
          description: Mean absolute errors of both on held-out days. Null if they were not compared.
          additionalProperties:
            type: number
      required:
      - detail
      - method
      - validation
      - weights
      additionalProperties: true
    Model:
      type: object
      properties:
        id:
          type: string
          example: 5f0c1d9e7a3b42c8e6d1f470
        series:
          type: string
          example: north
        method:
          type: string
          example: auto
        params:
          type: object
          description: Every parameter's value.
          example: {}
          additionalProperties: {}
        products:
          type: array
          description: What it serves.
          example:
          - next-hour
          - next-day
          - peak
          - energy
          - curve
          items:
            type: string
        active_for:
          type: array
          description: The products for which it is the default.
          example:
          - next-day
          items:
            type: string
        start:
          type: string
          description: Of the training span.
          example: '2023-01-01T00:00:00-05:00'
          format: date-time
        end:
          type: string
          description: Of the training span.
          example: '2026-01-01T00:00:00-05:00'
          format: date-time
        scores:
          type: object
          description: Out-of-sample errors by product.
          example:
            next-day:
              mape: 1.6
              mae: 17.2
              rmse: 23.9
              bias: -0.4
              count: 8760
          additionalProperties:
            $ref: '#/components/schemas/Score'
        weather:
          description: Null if an earlier release trained it.
          anyOf:
          - $ref: '#/components/schemas/ModelWeather'
          - type: 'null'
        borrowing:
          description: Null unless `auto` was trained with `like`.
          anyOf:
          - $ref: '#/components/schemas/Borrowing'
          - type: 'null'
        reconciliation:
          description: Null unless it is the model of a total.
          anyOf:
          - $ref: '#/components/schemas/Reconciliation'
          - type: 'null'
        job_id:
          type: string
          description: The job that trained it.
          example: 5f0c1d9e7a3b42c8e6d1f470
        created_at:
          type: string
          example: '2026-03-05T09:00:00-05:00'
          format: date-time
      required:
      - active_for
      - borrowing
      - created_at
      - end
      - id
      - job_id
      - method
      - params
      - products
      - reconciliation
      - scores
      - series
      - start
      - weather
      additionalProperties: true
    ModelList:
      type: object
      properties:
        next:
          type:
          - string
          - 'null'
          description: The path and query of the next page, or null on the last.
        models:
          type: array
          items:
            $ref: '#/components/schemas/Model'
      required:
      - models
      - next
      additionalProperties: true
    Activation:
      type: object
      properties:
        products:
          type: array
          minItems: 1
          description: 'Default: all it serves.'
          items:
            type: string
            enum:
            - next-hour
            - next-day
            - peak
            - energy
            - curve
            - weekly
      additionalProperties: false
    Equation:
      type: object
      properties:
        name:
          type: string
          example: X1
        expression:
          type: string
          description: Of numbers, inputs, earlier names, `+ - * / **`, `min` and `max`.
          example: -4.52 + 0.00303*L3
      required:
      - expression
      - name
      additionalProperties: true
    Condition:
      type: object
      properties:
        input:
          type: string
          example: max_temperature
        in:
          type: array
          description: The input is one of these.
          items:
            type: string
        min:
          type:
          - number
          - 'null'
          description: Inclusive; null for open.
          example: 27.5
        max:
          type:
          - number
          - 'null'
          description: Exclusive; null for open.
        missing:
          type: boolean
          description: Whether a missing input also matches.
      required:
      - input
      additionalProperties: true
    Rule:
      type: object
      properties:
        conditions:
          type: array
          items:
            $ref: '#/components/schemas/Condition'
        value:
          type: number
          example: 1412.0
        std:
          type: number
          description: The spread of the days that met the rule.
          example: 38.5
        days:
          type: integer
          description: How many did.
          example: 41
      required:
      - conditions
      - days
      - std
      - value
      additionalProperties: true
    Driver:
      type: object
      properties:
        name:
          type: string
          example: temperature
        importance:
          type: number
          description: A part's importances add up to 1.
          example: 0.31
      required:
      - importance
      - name
      additionalProperties: true
    Part:
      type: object
      properties:
        name:
          type: string
          example: Next-day load at 11:00
        products:
          type: array
          example:
          - next-day
          items:
            type: string
        unit:
          type: string
          description: Of what the part gives.
          example: MW
        hour:
          type: integer
          description: Absent if it serves every hour.
          example: 11
        month:
          type: integer
          description: Absent if it serves every month.
        inputs:
          type: object
          description: Each input in words, with its unit.
          example:
            L3: Load at 02:00 yesterday (MW)
          additionalProperties:
            type: string
        equations:
          type: array
          items:
            $ref: '#/components/schemas/Equation'
        polynomial:
          description: 'Of `gmdh`, if short: the equations multiplied out in the inputs'' own units.'
          $ref: '#/components/schemas/Equation'
        rules:
          type: array
          items:
            $ref: '#/components/schemas/Rule'
        drivers:
          type: array
          items:
            $ref: '#/components/schemas/Driver'
      required:
      - inputs
      - name
      - products
      - unit
      additionalProperties: true
    ModelExplanation:
      type: object
      properties:
        kind:
          type: string
          enum:
          - equations
          - rules
          - drivers
        summary:
          type: string
          description: How to read the parts.
        parts:
          type: array
          description: One for each sub-model.
          items:
            $ref: '#/components/schemas/Part'
      required:
      - kind
      - parts
      - summary
      additionalProperties: true
    JobList:
      type: object
      properties:
        next:
          type:
          - string
          - 'null'
          description: The path and query of the next page, or null on the last.
        jobs:
          type: array
          items:
            $ref: '#/components/schemas/Job'
      required:
      - jobs
      - next
      additionalProperties: true
    ModelName:
      type: object
      properties:
        id:
          type:
          - string
          - 'null'
          description: Null for the similar-day and bottom-up fallbacks.
          example: 5f0c1d9e7a3b42c8e6d1f470
        method:
          type: string
          example: auto
      required:
      - id
      - method
      additionalProperties: true
    Fallback:
      type: object
      properties:
        source:
          type: string
          enum:
          - previous-model
          - similar-day
          - bottom-up
        reason:
          type: string
          description: 'Why the active model did not answer: the code of its error.'
          example: damaged_artifact
      required:
      - reason
      - source
      additionalProperties: true
    ForecastWarning:
      type: object
      properties:
        code:
          type: string
          description: Stable, for programs.
          example: estimated_weather
        detail:
          type: string
          description: For people.
          example: No weather forecast covers 24 of the hours, so they were estimated.
        members:
          type: array
          description: 'On a total: the first 100 series under it that this concerns.'
          items:
            type: string
        count:
          type: integer
          description: 'On a total: how many it concerns.'
          example: 1
      required:
      - code
      - detail
      additionalProperties: true
    AppliedAdjustment:
      type: object
      properties:
        id:
          type: string
          example: 5f0c1d9e7a3b42c8e6d1f470
        start:
          type: string
          example: '2026-03-05T09:00:00-05:00'
          format: date-time
        end:
          type: string
          example: '2026-03-05T17:00:00-05:00'
          format: date-time
        operation:
          type: string
          enum:
          - add
          - scale
          - set
          description: '`add` the amount, `scale` by it (1.05 adds 5%), or `set` the load to it.'
        amount:
          type: number
          example: 35.0
        reason:
          type: string
          example: Smelter restarts
        author:
          type: string
          example: Day desk
      required:
      - amount
      - author
      - end
      - id
      - operation
      - reason
      - start
      additionalProperties: true
    PeakHour:
      type: object
      properties:
        start:
          type: string
          example: '2026-03-05T18:00:00-05:00'
          format: date-time
        probability:
          type: number
          example: 0.72
      required:
      - probability
      - start
      additionalProperties: true
    MonthPeak:
      type: object
      properties:
        probability:
          type: number
          description: That this day sets the peak of its calendar month.
          example: 0.18
        measured_so_far:
          type:
          - number
          - 'null'
          description: The month's highest valid reading. Null before its first.
          example: 1291.5
        measured_time:
          type:
          - string
          - 'null'
          description: The start of that reading.
          example: '2026-03-05T09:00:00-05:00'
          format: date-time
        quantiles:
          type: object
          description: Of the month's peak.
          example:
            '0.05': 1291.5
            '0.5': 1318.0
            '0.95': 1402.3
          additionalProperties:
            type: number
      required:
      - measured_so_far
      - measured_time
      - probability
      - quantiles
      additionalProperties: true
    AdjustmentStep:
      type: object
      properties:
        id:
          type: string
          example: 5f0c1d9e7a3b42c8e6d1f470
        operation:
          type: string
          enum:
          - add
          - scale
          - set
        amount:
          type: number
          example: 40.0
        reason:
          type: string
          example: Pump test at the waterworks
        author:
          type: string
          example: day-shift
        change:
          type: number
          description: What it added to this point.
          example: 40.0
      required:
      - amount
      - author
      - change
      - id
      - operation
      - reason
      additionalProperties: true
    PointExplanation:
      type: object
      properties:
        inputs:
          type: object
          description: Each input's value; null if it was missing.
          example:
            L3: 1712.0
          additionalProperties: {}
        meanings:
          type: object
          description: Each input in words.
          example:
            L3: Load at 02:00 yesterday (MW)
          additionalProperties:
            type: string
        equations:
          type: array
          description: Evaluated in order, the last gives the value.
          items:
            $ref: '#/components/schemas/Equation'
        polynomial:
          description: 'Of `gmdh`, if short: the equations up to `Load`, multiplied out in the inputs'' own units.'
          $ref: '#/components/schemas/Equation'
        rule:
          description: The inputs meet its conditions, and its value is the point's.
          $ref: '#/components/schemas/Rule'
        contributions:
          type: object
          description: They add up to the value.
          additionalProperties:
            type: number
        weights:
          type: object
          description: The share of each member of a combination.
          additionalProperties:
            type: number
        sensitivities:
          type: object
          description: Change of the value for one unit of each input.
          additionalProperties:
            type: number
        similar_days:
          type: array
          items:
            type: string
        memberships:
          type: object
          description: Each input's grade in each fuzzy set.
          additionalProperties:
            type: object
            additionalProperties:
              type: number
        adjustments:
          type: array
          description: The steps from `model_value` to `value`, in order.
          items:
            $ref: '#/components/schemas/AdjustmentStep'
      required:
      - inputs
      - meanings
      additionalProperties: true
    Reference:
      type: object
      properties:
        start:
          type: string
          description: Of the interval, of the peak's interval, or for `energy` of the day.
          example: '2026-03-01T18:00:00-05:00'
          format: date-time
        value:
          type: number
          example: 1180.0
        source:
          type: string
          enum:
          - measured
          - forecast
          - estimated
          description: '`forecast` if any of it is still to be measured; `estimated` if it rests on filled gaps.'
      required:
      - source
      - start
      - value
      additionalProperties: true
    DayComparison:
      type: object
      properties:
        reference:
          $ref: '#/components/schemas/Reference'
        changes:
          type: object
          description: They add up to `value` less the reference's. The causes are `calendar`, each weather variable and input
            that the model uses, `events` and `adjustments` if there are any, and `other` for the rest.
          example:
            calendar: 205.0
            temperature: 31.5
            other: -4.5
          additionalProperties:
            type: number
        summary:
          type: string
          example: Monday's peak is 232 MW above Sunday's, mostly because it is a working day.
      required:
      - changes
      - reference
      - summary
      additionalProperties: true
    WeatherValue:
      type: object
      properties:
        value:
          type: number
          description: Blended over the stations and, if forecast, corrected.
          example: 21.4
        source:
          type: string
          enum:
          - observed
          - forecast
          - estimated
      required:
      - source
      - value
      additionalProperties: true
    Point:
      type: object
      properties:
        start:
          type: string
          example: '2026-03-05T00:00:00-05:00'
          format: date-time
        end:
          type: string
          example: '2026-03-05T01:00:00-05:00'
          format: date-time
        value:
          type: number
          example: 812.4
        quantiles:
          type: object
          description: By level. They never cross.
          example:
            '0.05': 789.0
            '0.5': 812.1
            '0.95': 838.9
          additionalProperties:
            type: number
        model_value:
          type: number
          description: 'Where an adjustment touches the point: the model''s own value.'
          example: 777.4
        peak_time:
          type: string
          description: 'Of `peak`: the start of the highest interval in its most likely hour.'
          example: '2026-03-05T09:00:00-05:00'
          format: date-time
        peak_hours:
          type: array
          description: 'Of `peak`: the probability that it falls in each hour.'
          items:
            $ref: '#/components/schemas/PeakHour'
        exceedance_probability:
          type: number
          description: Of `peak`, with `threshold`.
          example: 0.08
        average_load:
          type: number
          description: Of `energy`.
          example: 1034.7
        measured_so_far:
          type: number
          description: 'Of today''s `peak` or `energy`, once the day has a valid reading: the highest of them, or their energy.'
          example: 1180.4
        month_peak:
          description: Of `peak`, with month_peak=true.
          $ref: '#/components/schemas/MonthPeak'
        explanation:
          description: With explain=true.
          $ref: '#/components/schemas/PointExplanation'
        comparison:
          description: With `compare`.
          $ref: '#/components/schemas/DayComparison'
        weather:
          type: object
          description: 'With with_weather=true, by variable: for `peak` at the peak''s interval, and for `energy` the day''s
            mean. `weekly` and a profile of similar days have none.'
          additionalProperties:
            $ref: '#/components/schemas/WeatherValue'
      required:
      - end
      - quantiles
      - start
      - value
      additionalProperties: true
    CrossCheck:
      type: object
      properties:
        model:
          $ref: '#/components/schemas/ModelName'
        value:
          type: number
          description: The tree's.
          example: 1412.0
        difference:
          type: number
          description: The model's own value less the tree's.
          example: 18.2
        tolerance:
          type: number
          description: The largest difference that their uncertainty explains.
          example: 96.5
        agrees:
          type: boolean
        explanation:
          $ref: '#/components/schemas/PointExplanation'
      required:
      - agrees
      - difference
      - explanation
      - model
      - tolerance
      - value
      additionalProperties: true
    MemberForecast:
      type: object
      properties:
        series:
          type: string
          example: north
        product:
          type: string
          enum:
          - next-hour
          - next-day
          - peak
          - energy
          - curve
          - weekly
        as_of:
          type: string
          example: '2026-03-04T09:00:00-05:00'
          format: date-time
        unit:
          type: string
          description: 'Of the values: the series'' unit, or its energy unit for `energy`.'
          example: MW
        model:
          $ref: '#/components/schemas/ModelName'
        fallback:
          description: Null unless a fallback made the forecast.
          anyOf:
          - $ref: '#/components/schemas/Fallback'
          - type: 'null'
        weather_source:
          type: string
          enum:
          - observed
          - forecast
          - estimated
          - none
          description: '`estimated` if any part was; `none` if the model uses no weather.'
        warnings:
          type: array
          items:
            $ref: '#/components/schemas/ForecastWarning'
        adjustments:
          type: array
          description: Those that it includes, in the order applied.
          items:
            $ref: '#/components/schemas/AppliedAdjustment'
        points:
          type: array
          items:
            $ref: '#/components/schemas/Point'
        cross_check:
          description: With cross_check=true.
          $ref: '#/components/schemas/CrossCheck'
        reconciliation:
          type: string
          enum:
          - bottom-up
          - mint
          description: 'Of a total: how it was made to agree with its members.'
      required:
      - adjustments
      - as_of
      - fallback
      - model
      - points
      - product
      - series
      - unit
      - warnings
      - weather_source
      additionalProperties: true
    Forecast:
      type: object
      properties:
        series:
          type: string
          example: north
        product:
          type: string
          enum:
          - next-hour
          - next-day
          - peak
          - energy
          - curve
          - weekly
        as_of:
          type: string
          example: '2026-03-04T09:00:00-05:00'
          format: date-time
        unit:
          type: string
          description: 'Of the values: the series'' unit, or its energy unit for `energy`.'
          example: MW
        model:
          $ref: '#/components/schemas/ModelName'
        fallback:
          description: Null unless a fallback made the forecast.
          anyOf:
          - $ref: '#/components/schemas/Fallback'
          - type: 'null'
        weather_source:
          type: string
          enum:
          - observed
          - forecast
          - estimated
          - none
          description: '`estimated` if any part was; `none` if the model uses no weather.'
        warnings:
          type: array
          items:
            $ref: '#/components/schemas/ForecastWarning'
        adjustments:
          type: array
          description: Those that it includes, in the order applied.
          items:
            $ref: '#/components/schemas/AppliedAdjustment'
        points:
          type: array
          items:
            $ref: '#/components/schemas/Point'
        cross_check:
          description: With cross_check=true.
          $ref: '#/components/schemas/CrossCheck'
        reconciliation:
          type: string
          enum:
          - bottom-up
          - mint
          description: 'Of a total: how it was made to agree with its members.'
        members:
          type: array
          description: With members=true, in the total's unit. On `peak`, each value is the member's share of the total's
            peak. A total with a meter of its own also has the member `(unaccounted)`.
          items:
            $ref: '#/components/schemas/MemberForecast'
      required:
      - adjustments
      - as_of
      - fallback
      - model
      - points
      - product
      - series
      - unit
      - warnings
      - weather_source
      additionalProperties: true
    WhatIf:
      type: object
      properties:
        observations:
          type: array
          description: The weather to assume, and any inputs by their names.
          items:
            $ref: '#/components/schemas/Observation'
        temperature_offset:
          type: number
          description: Degrees, in the series' unit, to add from `as_of` on.
          example: -3
      additionalProperties: false
    BatchRequest:
      type: object
      properties:
        model:
          type: string
          description: 'A model''s id, or a method for its newest model. A named model never falls back. Default: the active
            one.'
        explain:
          type: boolean
          description: Adds an explanation to each point.
        with_weather:
          type: boolean
          description: Adds to each point the weather and inputs, as the model used them.
        compare:
          type: string
          description: '`previous-day`, or a date before the forecast''s first day and at most 56 days before `as_of`. Adds
            to each point its change from that day, by cause. Not for `weekly`. With format=text, the default is `previous-day`.'
        hours:
          type: integer
          minimum: 1
          maximum: 192
          description: 'For `curve`. Default: 48.'
        weeks:
          type: integer
          minimum: 1
          maximum: 52
          description: 'For `weekly`. Default: 4.'
        threshold:
          type: number
          description: 'For `peak`: adds the probability of exceeding this load.'
        month_peak:
          type: boolean
          description: 'For `peak`: adds the probability that it is the peak of its month.'
        cross_check:
          type: boolean
          description: 'For `peak` and `energy`: adds the newest tree model''s opinion.'
        members:
          type: boolean
          description: 'For a total: adds the forecast of each member. They add up to it.'
        as_of:
          type: string
          description: The forecast origin; default now. Only load that had ended by then is used. `latest` is the end of
            the newest load reading, with all the weather that is stored.
        weather:
          type: string
          enum:
          - known
          - observed
          description: '`known`, the default: measurements before `as_of`, then the newest weather forecast issued by then,
            then an estimate. `observed`: measured weather throughout.'
        date:
          type: string
          format: date
          description: 'For `next-day`, `peak` and `energy`: the local day, up to 7 days on. The last two also serve today.'
        product:
          type: string
          default: next-day
          enum:
          - next-hour
          - next-day
          - peak
          - energy
          - curve
          - weekly
        quantiles:
          type: array
          description: 'Default: 0.05,0.1,0.25,0.5,0.75,0.9,0.95.'
          items:
            type: number
        tag:
          type: string
          description: Selects the series that have this tag.
          example: feeders
        series:
          type: array
          minItems: 1
          description: Their ids, in place of `tag`.
          example:
          - north
          - south
          items:
            type: string
            maxLength: 100
        format:
          type: string
          enum:
          - json
          - csv
          description: As in the query string.
      additionalProperties: false
    SeriesProblem:
      type: object
      properties:
        series:
          type: string
          example: south
        status:
          type: integer
          description: What a request for this series alone would have got.
          example: 409
        code:
          type: string
          example: stale_load
        detail:
          type: string
      required:
      - code
      - detail
      - series
      - status
      additionalProperties: true
    Batch:
      type: object
      properties:
        forecasts:
          type: array
          description: In the order asked for.
          items:
            $ref: '#/components/schemas/Forecast'
        errors:
          type: array
          description: One for each series that has no forecast.
          items:
            $ref: '#/components/schemas/SeriesProblem'
      required:
      - errors
      - forecasts
      additionalProperties: true
    Plan:
      type: object
      properties:
        methods:
          type: array
          description: 'Default: `auto` alone.'
          example:
          - auto
          - gmdh
          items:
            type: string
            enum:
            - auto
            - regression
            - gmdh
            - tree
            - ann
            - local-ann
            - two-step
            - neuro-fuzzy
            - decomposition
            - least-squares
            - rbf-grnn
            - hierarchical
        params:
          type: object
          description: Each method's parameters.
          example:
            gmdh:
              cpm: 2
          additionalProperties:
            type: object
            additionalProperties: {}
        product:
          type: string
          enum:
          - next-day
          - peak
          - energy
          - next-hour
          - weekly
          description: 'Default: the first of these that every method serves.'
        start:
          type: string
          description: 'A local date. Default: 28 days before `end`.'
          example: '2026-01-01'
        end:
          type: string
          description: 'A local date, left out. Default: after the last whole day of load.'
          example: '2026-03-01'
        training_start:
          type:
          - string
          - 'null'
          description: 'A local date. Default: the first reading.'
          example: '2023-01-01'
        issue_time:
          type:
          - string
          - 'null'
          description: 'The local time of issue on the day before. Default: the midnight that ends it.'
          example: 09:00
        days_ahead:
          type: integer
          minimum: 1
          maximum: 7
          description: '3 issues Monday''s forecast on Friday. Default: 1.'
        refit_days:
          type:
          - integer
          - 'null'
          minimum: 1
          maximum: 1100
          description: 'Train again after this many days. Default: never.'
        weather:
          type: string
          enum:
          - known
          - observed
          description: 'As for a forecast. Default: `known`.'
      additionalProperties: false
    Unscored:
      type: object
      properties:
        missing:
          type: integer
          description: Intervals with no load reading.
          example: 0
        faulty:
          type: integer
          description: Intervals whose reading cleaning found faulty.
          example: 1
        outage:
          type: integer
          description: Intervals in an event of the kind `outage`.
          example: 0
      required:
      - faulty
      - missing
      - outage
      additionalProperties: true
    Tally:
      type: object
      properties:
        code:
          type: string
          description: Stable, for programs.
          example: estimated_weather
        detail:
          type: string
          description: For people.
          example: No weather forecast covers 24 of the hours, so they were estimated.
        count:
          type: integer
          description: How many forecasts met it. `detail` is the first one's.
          example: 28
      required:
      - code
      - count
      - detail
      additionalProperties: true
    PeakFigures:
      type: object
      properties:
        count:
          type: integer
          description: Days scored.
          example: 28
        mape:
          type:
          - number
          - 'null'
          example: 1.4
        mae:
          type: number
          example: 19.3
        bias:
          type: number
          example: -2.1
        coverage:
          type: object
          description: The percentage of outcomes in each central band.
          example:
            '50': 51.2
            '90': 89.6
          additionalProperties:
            type: number
        timing_minutes:
          type:
          - number
          - 'null'
          description: The mean distance from the measured time of the peak.
          example: 35.0
        within_hour:
          type:
          - number
          - 'null'
          description: The percentage of days on which that was an hour or less.
          example: 89.3
      required:
      - bias
      - count
      - coverage
      - mae
      - mape
      - timing_minutes
      - within_hour
      additionalProperties: true
    Figures:
      type: object
      properties:
        count:
          type: integer
          description: Points scored. With none, the other figures are null.
          example: 672
        mape:
          type:
          - number
          - 'null'
          description: In percent. Null where load nears zero.
          example: 1.6
        mape_reason:
          type:
          - string
          - 'null'
          description: Why `mape` is null.
        mae:
          type:
          - number
          - 'null'
          example: 17.2
        rmse:
          type:
          - number
          - 'null'
          example: 23.9
        bias:
          type:
          - number
          - 'null'
          description: The mean of forecast less measured.
          example: -0.4
        pinball:
          type:
          - number
          - 'null'
          description: The mean over the seven default quantiles.
          example: 5.1
        coverage:
          type: object
          description: The percentage of outcomes in each central band.
          example:
            '50': 51.2
            '90': 89.6
          additionalProperties:
            type: number
        skill:
          type:
          - number
          - 'null'
          description: 1 less the ratio of `mae` to that of last week's load.
          example: 0.74
        peak:
          description: Of the day's peak.
          anyOf:
          - $ref: '#/components/schemas/PeakFigures'
          - type: 'null'
      required:
      - bias
      - count
      - coverage
      - mae
      - mape
      - mape_reason
      - peak
      - pinball
      - rmse
      - skill
      additionalProperties: true
    ResultSummary:
      type: object
      properties:
        method:
          type: string
          example: auto
        trainings:
          type: integer
          example: 1
        warnings:
          type: array
          items:
            $ref: '#/components/schemas/Tally'
        skipped:
          type: array
          description: Forecasts that could not be made, as when the meter had been silent for a week.
          items:
            $ref: '#/components/schemas/Tally'
        overall:
          $ref: '#/components/schemas/Figures'
        on_measured_weather:
          description: 'If forecasts had to estimate their weather, for want of stored weather forecasts: `overall`, with
            those made again on the measured weather. The error with real weather forecasts lies between the two.'
          anyOf:
          - $ref: '#/components/schemas/Figures'
          - type: 'null'
      required:
      - method
      - overall
      - skipped
      - trainings
      - warnings
      additionalProperties: true
    BacktestSummary:
      type: object
      properties:
        id:
          type: string
          example: 5f0c1d9e7a3b42c8e6d1f470
        series:
          type: string
          example: north
        job_id:
          type: string
          description: The job that ran it.
          example: 5f0c1d9e7a3b42c8e6d1f470
        created_at:
          type: string
          example: '2026-03-05T09:00:00-05:00'
          format: date-time
        plan:
          description: With its defaults filled in.
          $ref: '#/components/schemas/Plan'
        unit:
          type: string
          description: Of the errors.
          example: MW
        unscored:
          $ref: '#/components/schemas/Unscored'
        points_url:
          type: string
          description: The points as CSV.
          example: /v1/backtests/5f0c1d9e7a3b42c8e6d1f470/points
        results:
          type: array
          description: One for each method.
          items:
            $ref: '#/components/schemas/ResultSummary'
      required:
      - created_at
      - id
      - job_id
      - plan
      - points_url
      - results
      - series
      - unit
      - unscored
      additionalProperties: true
    BacktestList:
      type: object
      properties:
        next:
          type:
          - string
          - 'null'
          description: The path and query of the next page, or null on the last.
        backtests:
          type: array
          items:
            $ref: '#/components/schemas/BacktestSummary'
      required:
      - backtests
      - next
      additionalProperties: true
    HourFigures:
      type: object
      properties:
        count:
          type: integer
          description: Points scored. With none, the other figures are null.
          example: 672
        mape:
          type:
          - number
          - 'null'
          description: In percent. Null where load nears zero.
          example: 1.6
        mape_reason:
          type:
          - string
          - 'null'
          description: Why `mape` is null.
        mae:
          type:
          - number
          - 'null'
          example: 17.2
        rmse:
          type:
          - number
          - 'null'
          example: 23.9
        bias:
          type:
          - number
          - 'null'
          description: The mean of forecast less measured.
          example: -0.4
        pinball:
          type:
          - number
          - 'null'
          description: The mean over the seven default quantiles.
          example: 5.1
        coverage:
          type: object
          description: The percentage of outcomes in each central band.
          example:
            '50': 51.2
            '90': 89.6
          additionalProperties:
            type: number
        skill:
          type:
          - number
          - 'null'
          description: 1 less the ratio of `mae` to that of last week's load.
          example: 0.74
        peak:
          description: Of the day's peak.
          anyOf:
          - $ref: '#/components/schemas/PeakFigures'
          - type: 'null'
        hour:
          type: integer
          description: On the local clock.
          example: 18
      required:
      - bias
      - count
      - coverage
      - hour
      - mae
      - mape
      - mape_reason
      - peak
      - pinball
      - rmse
      - skill
      additionalProperties: true
    DayTypeFigures:
      type: object
      properties:
        count:
          type: integer
          description: Points scored. With none, the other figures are null.
          example: 672
        mape:
          type:
          - number
          - 'null'
          description: In percent. Null where load nears zero.
          example: 1.6
        mape_reason:
          type:
          - string
          - 'null'
          description: Why `mape` is null.
        mae:
          type:
          - number
          - 'null'
          example: 17.2
        rmse:
          type:
          - number
          - 'null'
          example: 23.9
        bias:
          type:
          - number
          - 'null'
          description: The mean of forecast less measured.
          example: -0.4
        pinball:
          type:
          - number
          - 'null'
          description: The mean over the seven default quantiles.
          example: 5.1
        coverage:
          type: object
          description: The percentage of outcomes in each central band.
          example:
            '50': 51.2
            '90': 89.6
          additionalProperties:
            type: number
        skill:
          type:
          - number
          - 'null'
          description: 1 less the ratio of `mae` to that of last week's load.
          example: 0.74
        peak:
          description: Of the day's peak.
          anyOf:
          - $ref: '#/components/schemas/PeakFigures'
          - type: 'null'
        day_type:
          type: string
          enum:
          - workday
          - weekend
          - holiday
      required:
      - bias
      - count
      - coverage
      - day_type
      - mae
      - mape
      - mape_reason
      - peak
      - pinball
      - rmse
      - skill
      additionalProperties: true
    MonthFigures:
      type: object
      properties:
        count:
          type: integer
          description: Points scored. With none, the other figures are null.
          example: 672
        mape:
          type:
          - number
          - 'null'
          description: In percent. Null where load nears zero.
          example: 1.6
        mape_reason:
          type:
          - string
          - 'null'
          description: Why `mape` is null.
        mae:
          type:
          - number
          - 'null'
          example: 17.2
        rmse:
          type:
          - number
          - 'null'
          example: 23.9
        bias:
          type:
          - number
          - 'null'
          description: The mean of forecast less measured.
          example: -0.4
        pinball:
          type:
          - number
          - 'null'
          description: The mean over the seven default quantiles.
          example: 5.1
        coverage:
          type: object
          description: The percentage of outcomes in each central band.
          example:
            '50': 51.2
            '90': 89.6
          additionalProperties:
            type: number
        skill:
          type:
          - number
          - 'null'
          description: 1 less the ratio of `mae` to that of last week's load.
          example: 0.74
        peak:
          description: Of the day's peak.
          anyOf:
          - $ref: '#/components/schemas/PeakFigures'
          - type: 'null'
        month:
          type: string
          example: 2026-01
      required:
      - bias
      - count
      - coverage
      - mae
      - mape
      - mape_reason
      - month
      - peak
      - pinball
      - rmse
      - skill
      additionalProperties: true
    Result:
      type: object
      properties:
        method:
          type: string
          example: auto
        trainings:
          type: integer
          example: 1
        warnings:
          type: array
          items:
            $ref: '#/components/schemas/Tally'
        skipped:
          type: array
          description: Forecasts that could not be made, as when the meter had been silent for a week.
          items:
            $ref: '#/components/schemas/Tally'
        overall:
          $ref: '#/components/schemas/Figures'
        on_measured_weather:
          description: 'If forecasts had to estimate their weather, for want of stored weather forecasts: `overall`, with
            those made again on the measured weather. The error with real weather forecasts lies between the two.'
          anyOf:
          - $ref: '#/components/schemas/Figures'
          - type: 'null'
        by_hour:
          type: array
          items:
            $ref: '#/components/schemas/HourFigures'
        by_day_type:
          type: array
          items:
            $ref: '#/components/schemas/DayTypeFigures'
        by_month:
          type: array
          items:
            $ref: '#/components/schemas/MonthFigures'
      required:
      - by_day_type
      - by_hour
      - by_month
      - method
      - overall
      - skipped
      - trainings
      - warnings
      additionalProperties: true
    Backtest:
      type: object
      properties:
        id:
          type: string
          example: 5f0c1d9e7a3b42c8e6d1f470
        series:
          type: string
          example: north
        job_id:
          type: string
          description: The job that ran it.
          example: 5f0c1d9e7a3b42c8e6d1f470
        created_at:
          type: string
          example: '2026-03-05T09:00:00-05:00'
          format: date-time
        plan:
          description: With its defaults filled in.
          $ref: '#/components/schemas/Plan'
        unit:
          type: string
          description: Of the errors.
          example: MW
        unscored:
          $ref: '#/components/schemas/Unscored'
        points_url:
          type: string
          description: The points as CSV.
          example: /v1/backtests/5f0c1d9e7a3b42c8e6d1f470/points
        results:
          type: array
          description: One for each method.
          items:
            $ref: '#/components/schemas/Result'
      required:
      - created_at
      - id
      - job_id
      - plan
      - points_url
      - results
      - series
      - unit
      - unscored
      additionalProperties: true
    NewSchedule:
      type: object
      properties:
        model:
          type: string
          description: 'A model''s id, or a method for its newest model. A named model never falls back. Default: the active
            one.'
        explain:
          type: boolean
          description: Adds an explanation to each point.
        with_weather:
          type: boolean
          description: Adds to each point the weather and inputs, as the model used them.
        compare:
          type: string
          enum:
          - previous-day
          description: Adds to each point its change from the day before, by cause.
        hours:
          type: integer
          minimum: 1
          maximum: 192
          description: 'For `curve`. Default: 48.'
        weeks:
          type: integer
          minimum: 1
          maximum: 52
          description: 'For `weekly`. Default: 4.'
        threshold:
          type: number
          description: 'For `peak`: adds the probability of exceeding this load.'
        month_peak:
          type: boolean
          description: 'For `peak`: adds the probability that it is the peak of its month.'
        cross_check:
          type: boolean
          description: 'For `peak` and `energy`: adds the newest tree model''s opinion.'
        members:
          type: boolean
          description: 'For a total: adds the forecast of each member. They add up to it.'
        product:
          type: string
          enum:
          - next-hour
          - next-day
          - peak
          - energy
          - curve
          - weekly
          description: 'To issue. Default: next-day.'
        days_ahead:
          type: integer
          minimum: 0
          maximum: 7
          description: 'For `next-day`, `peak` or `energy`: 1 is tomorrow. 0, today, suits the last two.'
        quantiles:
          type: array
          description: 'Default: 0.05,0.1,0.25,0.5,0.75,0.9,0.95.'
          items:
            type: number
        method:
          type: string
          enum:
          - auto
          - regression
          - gmdh
          - tree
          - ann
          - local-ann
          - two-step
          - neuro-fuzzy
          - decomposition
          - least-squares
          - rbf-grnn
          - hierarchical
          description: 'To train. Default: auto.'
        params:
          type: object
          description: 'To train: the method''s parameters.'
          additionalProperties: {}
        history_days:
          type: integer
          minimum: 14
          maximum: 7300
          description: 'To train on the last days only. Default: all the history.'
        keep_models:
          type: integer
          minimum: 1
          maximum: 1000
          description: 'To train: how many of its newest models are never pruned. Default: 3.'
        action:
          type: string
          enum:
          - issue
          - train
          description: '`issue` a forecast, or `train` a model and activate it if it is better.'
        cron:
          type: string
          maxLength: 200
          description: Minute, hour, day of month, month and day of week, on the series' clock.
          example: 0 9 * * *
        enabled:
          type: boolean
          default: true
      required:
      - action
      - cron
      additionalProperties: false
    Run:
      type: object
      properties:
        due_at:
          type: string
          description: The time that the cron expression gave, and the `as_of` of an issued forecast.
          example: '2026-03-05T09:00:00-05:00'
          format: date-time
        ran_at:
          type: string
          example: '2026-03-05T09:00:00-05:00'
          format: date-time
        missed_since:
          type:
          - string
          - 'null'
          description: The first of the earlier times that were missed, and that this run stands for.
          example: '2026-03-05T09:00:00-05:00'
          format: date-time
        status:
          type: string
          enum:
          - running
          - succeeded
          - failed
          - cancelled
          - skipped
        job_id:
          type:
          - string
          - 'null'
          description: Of a training.
          example: 5f0c1d9e7a3b42c8e6d1f470
        result:
          type:
          - object
          - 'null'
          description: '`issued_forecast_id` and `fallback`; or the job''s `model_id`, `activated` and `comparisons`.'
          example:
            issued_forecast_id: 5f0c1d9e7a3b42c8e6d1f470
            fallback: null
          additionalProperties: {}
        error:
          anyOf:
          - $ref: '#/components/schemas/Warning'
          - type: 'null'
      required:
      - due_at
      - error
      - job_id
      - missed_since
      - ran_at
      - result
      - status
      additionalProperties: true
    Schedule:
      type: object
      properties:
        model:
          type: string
          description: 'A model''s id, or a method for its newest model. A named model never falls back. Default: the active
            one.'
        explain:
          type: boolean
          description: Adds an explanation to each point.
        with_weather:
          type: boolean
          description: Adds to each point the weather and inputs, as the model used them.
        compare:
          type: string
          enum:
          - previous-day
          description: Adds to each point its change from the day before, by cause.
        hours:
          type: integer
          minimum: 1
          maximum: 192
          description: 'For `curve`. Default: 48.'
        weeks:
          type: integer
          minimum: 1
          maximum: 52
          description: 'For `weekly`. Default: 4.'
        threshold:
          type: number
          description: 'For `peak`: adds the probability of exceeding this load.'
        month_peak:
          type: boolean
          description: 'For `peak`: adds the probability that it is the peak of its month.'
        cross_check:
          type: boolean
          description: 'For `peak` and `energy`: adds the newest tree model''s opinion.'
        members:
          type: boolean
          description: 'For a total: adds the forecast of each member. They add up to it.'
        product:
          type: string
          enum:
          - next-hour
          - next-day
          - peak
          - energy
          - curve
          - weekly
          description: 'To issue. Default: next-day.'
        days_ahead:
          type: integer
          minimum: 0
          maximum: 7
          description: 'For `next-day`, `peak` or `energy`: 1 is tomorrow. 0, today, suits the last two.'
        quantiles:
          type: array
          description: 'Default: 0.05,0.1,0.25,0.5,0.75,0.9,0.95.'
          items:
            type: number
        method:
          type: string
          enum:
          - auto
          - regression
          - gmdh
          - tree
          - ann
          - local-ann
          - two-step
          - neuro-fuzzy
          - decomposition
          - least-squares
          - rbf-grnn
          - hierarchical
          description: 'To train. Default: auto.'
        params:
          type: object
          description: 'To train: the method''s parameters.'
          additionalProperties: {}
        history_days:
          type: integer
          minimum: 14
          maximum: 7300
          description: 'To train on the last days only. Default: all the history.'
        keep_models:
          type: integer
          minimum: 1
          maximum: 1000
          description: 'To train: how many of its newest models are never pruned. Default: 3.'
        id:
          type: string
          example: 5f0c1d9e7a3b42c8e6d1f470
        action:
          type: string
          enum:
          - issue
          - train
        cron:
          type: string
          description: Minute, hour, day of month, month and day of week, on the series' clock.
          example: 0 9 * * *
        timezone:
          type: string
          description: The series'.
          example: America/New_York
        shared_schedule_id:
          type:
          - string
          - 'null'
          description: The shared schedule that this is a copy of, if any.
          example: 5f0c1d9e7a3b42c8e6d1f470
        enabled:
          type: boolean
        next_run_at:
          type:
          - string
          - 'null'
          description: Null while it is paused.
          example: '2026-03-05T09:00:00-05:00'
          format: date-time
        last_run:
          anyOf:
          - $ref: '#/components/schemas/Run'
          - type: 'null'
        created_at:
          type: string
          example: '2026-03-05T09:00:00-05:00'
          format: date-time
      required:
      - action
      - created_at
      - cron
      - enabled
      - id
      - last_run
      - next_run_at
      - shared_schedule_id
      - timezone
      additionalProperties: true
    ScheduleList:
      type: object
      properties:
        next:
          type:
          - string
          - 'null'
          description: The path and query of the next page, or null on the last.
        schedules:
          type: array
          items:
            $ref: '#/components/schemas/Schedule'
      required:
      - next
      - schedules
      additionalProperties: true
    ScheduleChange:
      type: object
      properties:
        cron:
          type: string
          maxLength: 200
          description: Minute, hour, day of month, month and day of week, on the series' clock.
          example: 0 9 * * *
        enabled:
          type: boolean
          description: False pauses it.
      additionalProperties: false
    RunList:
      type: object
      properties:
        next:
          type:
          - string
          - 'null'
          description: The path and query of the next page, or null on the last.
        runs:
          type: array
          items:
            $ref: '#/components/schemas/Run'
      required:
      - next
      - runs
      additionalProperties: true
    NewSharedSchedule:
      type: object
      properties:
        model:
          type: string
          description: 'A model''s id, or a method for its newest model. A named model never falls back. Default: the active
            one.'
        explain:
          type: boolean
          description: Adds an explanation to each point.
        with_weather:
          type: boolean
          description: Adds to each point the weather and inputs, as the model used them.
        compare:
          type: string
          enum:
          - previous-day
          description: Adds to each point its change from the day before, by cause.
        hours:
          type: integer
          minimum: 1
          maximum: 192
          description: 'For `curve`. Default: 48.'
        weeks:
          type: integer
          minimum: 1
          maximum: 52
          description: 'For `weekly`. Default: 4.'
        threshold:
          type: number
          description: 'For `peak`: adds the probability of exceeding this load.'
        month_peak:
          type: boolean
          description: 'For `peak`: adds the probability that it is the peak of its month.'
        cross_check:
          type: boolean
          description: 'For `peak` and `energy`: adds the newest tree model''s opinion.'
        members:
          type: boolean
          description: 'For a total: adds the forecast of each member. They add up to it.'
        product:
          type: string
          enum:
          - next-hour
          - next-day
          - peak
          - energy
          - curve
          - weekly
          description: 'To issue. Default: next-day.'
        days_ahead:
          type: integer
          minimum: 0
          maximum: 7
          description: 'For `next-day`, `peak` or `energy`: 1 is tomorrow. 0, today, suits the last two.'
        quantiles:
          type: array
          description: 'Default: 0.05,0.1,0.25,0.5,0.75,0.9,0.95.'
          items:
            type: number
        method:
          type: string
          enum:
          - auto
          - regression
          - gmdh
          - tree
          - ann
          - local-ann
          - two-step
          - neuro-fuzzy
          - decomposition
          - least-squares
          - rbf-grnn
          - hierarchical
          description: 'To train. Default: auto.'
        params:
          type: object
          description: 'To train: the method''s parameters.'
          additionalProperties: {}
        history_days:
          type: integer
          minimum: 14
          maximum: 7300
          description: 'To train on the last days only. Default: all the history.'
        keep_models:
          type: integer
          minimum: 1
          maximum: 1000
          description: 'To train: how many of its newest models are never pruned. Default: 3.'
        action:
          type: string
          enum:
          - issue
          - train
          description: '`issue` a forecast, or `train` a model and activate it if it is better.'
        cron:
          type: string
          maxLength: 200
          description: Minute, hour, day of month, month and day of week, on the series' clock.
          example: 0 9 * * *
        enabled:
          type: boolean
          default: true
        tag:
          type: string
          description: Selects the series that have this tag.
          example: feeders
        series:
          type: array
          minItems: 1
          description: Their ids, in place of `tag`.
          example:
          - north
          - south
          items:
            type: string
            maxLength: 100
      required:
      - action
      - cron
      additionalProperties: false
    SharedSchedule:
      type: object
      properties:
        model:
          type: string
          description: 'A model''s id, or a method for its newest model. A named model never falls back. Default: the active
            one.'
        explain:
          type: boolean
          description: Adds an explanation to each point.
        with_weather:
          type: boolean
          description: Adds to each point the weather and inputs, as the model used them.
        compare:
          type: string
          enum:
          - previous-day
          description: Adds to each point its change from the day before, by cause.
        hours:
          type: integer
          minimum: 1
          maximum: 192
          description: 'For `curve`. Default: 48.'
        weeks:
          type: integer
          minimum: 1
          maximum: 52
          description: 'For `weekly`. Default: 4.'
        threshold:
          type: number
          description: 'For `peak`: adds the probability of exceeding this load.'
        month_peak:
          type: boolean
          description: 'For `peak`: adds the probability that it is the peak of its month.'
        cross_check:
          type: boolean
          description: 'For `peak` and `energy`: adds the newest tree model''s opinion.'
        members:
          type: boolean
          description: 'For a total: adds the forecast of each member. They add up to it.'
        product:
          type: string
          enum:
          - next-hour
          - next-day
          - peak
          - energy
          - curve
          - weekly
          description: 'To issue. Default: next-day.'
        days_ahead:
          type: integer
          minimum: 0
          maximum: 7
          description: 'For `next-day`, `peak` or `energy`: 1 is tomorrow. 0, today, suits the last two.'
        quantiles:
          type: array
          description: 'Default: 0.05,0.1,0.25,0.5,0.75,0.9,0.95.'
          items:
            type: number
        method:
          type: string
          enum:
          - auto
          - regression
          - gmdh
          - tree
          - ann
          - local-ann
          - two-step
          - neuro-fuzzy
          - decomposition
          - least-squares
          - rbf-grnn
          - hierarchical
          description: 'To train. Default: auto.'
        params:
          type: object
          description: 'To train: the method''s parameters.'
          additionalProperties: {}
        history_days:
          type: integer
          minimum: 14
          maximum: 7300
          description: 'To train on the last days only. Default: all the history.'
        keep_models:
          type: integer
          minimum: 1
          maximum: 1000
          description: 'To train: how many of its newest models are never pruned. Default: 3.'
        id:
          type: string
          example: 5f0c1d9e7a3b42c8e6d1f470
        tag:
          type:
          - string
          - 'null'
          description: Null if it was given a list of series.
          example: feeders
        action:
          type: string
          enum:
          - issue
          - train
        cron:
          type: string
          description: On each series' own clock.
          example: 0 9 * * *
        enabled:
          type: boolean
        series_count:
          type: integer
          description: The series that it covers now.
          example: 200
        waiting:
          type: integer
          description: The series whose run is due, and has not been made yet.
          example: 0
        last_runs:
          type: object
          description: How many series' newest run has each status.
          example:
            succeeded: 200
          additionalProperties:
            type: integer
        next_run_at:
          type:
          - string
          - 'null'
          description: The earliest of any series. Null while it is paused, or has no series.
          example: '2026-03-05T09:00:00-05:00'
          format: date-time
        created_at:
          type: string
          example: '2026-03-05T09:00:00-05:00'
          format: date-time
      required:
      - action
      - created_at
      - cron
      - enabled
      - id
      - last_runs
      - next_run_at
      - series_count
      - tag
      - waiting
      additionalProperties: true
    SharedScheduleList:
      type: object
      properties:
        next:
          type:
          - string
          - 'null'
          description: The path and query of the next page, or null on the last.
        schedules:
          type: array
          items:
            $ref: '#/components/schemas/SharedSchedule'
      required:
      - next
      - schedules
      additionalProperties: true
    LastRun:
      type: object
      properties:
        due_at:
          type: string
          description: The time that the cron expression gave, and the `as_of` of an issued forecast.
          example: '2026-03-05T09:00:00-05:00'
          format: date-time
        ran_at:
          type: string
          example: '2026-03-05T09:00:00-05:00'
          format: date-time
        missed_since:
          type:
          - string
          - 'null'
          description: The first of the earlier times that were missed, and that this run stands for.
          example: '2026-03-05T09:00:00-05:00'
          format: date-time
        status:
          type: string
          enum:
          - running
          - succeeded
          - failed
          - cancelled
          - skipped
        job_id:
          type:
          - string
          - 'null'
          description: Of a training.
          example: 5f0c1d9e7a3b42c8e6d1f470
        result:
          type:
          - object
          - 'null'
          description: '`issued_forecast_id` and `fallback`; or the job''s `model_id`, `activated` and `comparisons`.'
          example:
            issued_forecast_id: 5f0c1d9e7a3b42c8e6d1f470
            fallback: null
          additionalProperties: {}
        error:
          anyOf:
          - $ref: '#/components/schemas/Warning'
          - type: 'null'
        series:
          type: string
          example: north
      required:
      - due_at
      - error
      - job_id
      - missed_since
      - ran_at
      - result
      - series
      - status
      additionalProperties: true
    LastRunList:
      type: object
      properties:
        next:
          type:
          - string
          - 'null'
          description: The path and query of the next page, or null on the last.
        runs:
          type: array
          items:
            $ref: '#/components/schemas/LastRun'
      required:
      - next
      - runs
      additionalProperties: true
    ForecastRequest:
      type: object
      properties:
        model:
          type: string
          description: 'A model''s id, or a method for its newest model. A named model never falls back. Default: the active
            one.'
        explain:
          type: boolean
          description: Adds an explanation to each point.
        with_weather:
          type: boolean
          description: Adds to each point the weather and inputs, as the model used them.
        compare:
          type: string
          description: '`previous-day`, or a date before the forecast''s first day and at most 56 days before `as_of`. Adds
            to each point its change from that day, by cause. Not for `weekly`. With format=text, the default is `previous-day`.'
        hours:
          type: integer
          minimum: 1
          maximum: 192
          description: 'For `curve`. Default: 48.'
        weeks:
          type: integer
          minimum: 1
          maximum: 52
          description: 'For `weekly`. Default: 4.'
        threshold:
          type: number
          description: 'For `peak`: adds the probability of exceeding this load.'
        month_peak:
          type: boolean
          description: 'For `peak`: adds the probability that it is the peak of its month.'
        cross_check:
          type: boolean
          description: 'For `peak` and `energy`: adds the newest tree model''s opinion.'
        members:
          type: boolean
          description: 'For a total: adds the forecast of each member. They add up to it.'
        as_of:
          type: string
          description: The forecast origin; default now. Only load that had ended by then is used. `latest` is the end of
            the newest load reading, with all the weather that is stored.
        weather:
          type: string
          enum:
          - known
          - observed
          description: '`known`, the default: measurements before `as_of`, then the newest weather forecast issued by then,
            then an estimate. `observed`: measured weather throughout.'
        date:
          type: string
          format: date
          description: 'For `next-day`, `peak` and `energy`: the local day, up to 7 days on. The last two also serve today.'
        product:
          type: string
          default: next-day
          enum:
          - next-hour
          - next-day
          - peak
          - energy
          - curve
          - weekly
        quantiles:
          type: array
          description: 'Default: 0.05,0.1,0.25,0.5,0.75,0.9,0.95.'
          items:
            type: number
      additionalProperties: false
    IssuedForecast:
      type: object
      properties:
        series:
          type: string
          example: north
        product:
          type: string
          enum:
          - next-hour
          - next-day
          - peak
          - energy
          - curve
          - weekly
        as_of:
          type: string
          example: '2026-03-04T09:00:00-05:00'
          format: date-time
        unit:
          type: string
          description: 'Of the values: the series'' unit, or its energy unit for `energy`.'
          example: MW
        model:
          $ref: '#/components/schemas/ModelName'
        fallback:
          description: Null unless a fallback made the forecast.
          anyOf:
          - $ref: '#/components/schemas/Fallback'
          - type: 'null'
        weather_source:
          type: string
          enum:
          - observed
          - forecast
          - estimated
          - none
          description: '`estimated` if any part was; `none` if the model uses no weather.'
        warnings:
          type: array
          items:
            $ref: '#/components/schemas/ForecastWarning'
        adjustments:
          type: array
          description: Those that it includes, in the order applied.
          items:
            $ref: '#/components/schemas/AppliedAdjustment'
        points:
          type: array
          items:
            $ref: '#/components/schemas/Point'
        cross_check:
          description: With cross_check=true.
          $ref: '#/components/schemas/CrossCheck'
        reconciliation:
          type: string
          enum:
          - bottom-up
          - mint
          description: 'Of a total: how it was made to agree with its members.'
        members:
          type: array
          description: With members=true, in the total's unit. On `peak`, each value is the member's share of the total's
            peak. A total with a meter of its own also has the member `(unaccounted)`.
          items:
            $ref: '#/components/schemas/MemberForecast'
        id:
          type: string
          example: 5f0c1d9e7a3b42c8e6d1f470
        issued_at:
          type: string
          description: When it entered the archive. Well after `as_of` for a run that was made up.
          example: '2026-03-05T09:00:00-05:00'
          format: date-time
        schedule_id:
          type:
          - string
          - 'null'
          description: Null if it was issued by POST.
          example: 5f0c1d9e7a3b42c8e6d1f470
      required:
      - adjustments
      - as_of
      - fallback
      - id
      - issued_at
      - model
      - points
      - product
      - schedule_id
      - series
      - unit
      - warnings
      - weather_source
      additionalProperties: true
    IssuedForecastList:
      type: object
      properties:
        next:
          type:
          - string
          - 'null'
          description: The path and query of the next page, or null on the last.
        issued_forecasts:
          type: array
          items:
            $ref: '#/components/schemas/IssuedForecast'
      required:
      - issued_forecasts
      - next
      additionalProperties: true
    Changes:
      type: object
      properties:
        inserted:
          type: integer
          description: Timestamps for which nothing was stored.
          example: 24
        updated:
          type: integer
          description: Timestamps at which a value was changed or added.
          example: 0
        unchanged:
          type: integer
          description: Timestamps whose values were all stored already.
          example: 0
      required:
      - inserted
      - unchanged
      - updated
      additionalProperties: true
    BulkReceipt:
      type: object
      properties:
        series:
          type: object
          description: The counts of each series in the file.
          additionalProperties:
            $ref: '#/components/schemas/Changes'
        dry_run:
          type: boolean
          description: If true, the counts say what would happen.
          example: false
        interpretation:
          $ref: '#/components/schemas/Interpretation'
        warnings:
          type: array
          description: Each names the series that it is about.
          items:
            $ref: '#/components/schemas/Warning'
      required:
      - dry_run
      - interpretation
      - series
      - warnings
      additionalProperties: true
    Setup:
      type: object
      properties:
        series:
          type: array
          description: Each has an `id`, and the fields of PUT /v1/series/{id}.
          items:
            type: object
            additionalProperties: {}
        stations:
          type: array
          description: Each has an `id`, and the fields of PUT /v1/stations/{id}.
          items:
            type: object
            additionalProperties: {}
        dry_run:
          type: boolean
          default: false
          description: Say what would change, and store nothing.
      additionalProperties: false
    SetupReport:
      type: object
      properties:
        series:
          type: object
          description: '`created`, `updated` or `unchanged`, by id.'
          example:
            north: created
          additionalProperties:
            type: string
        stations:
          type: object
          description: Likewise.
          example: {}
          additionalProperties:
            type: string
        dry_run:
          type: boolean
      required:
      - dry_run
      - series
      - stations
      additionalProperties: true
    Tag:
      type: object
      properties:
        tag:
          type: string
          example: feeders
        series_count:
          type: integer
          example: 200
      required:
      - series_count
      - tag
      additionalProperties: true
    TagList:
      type: object
      properties:
        next:
          type:
          - string
          - 'null'
          description: The path and query of the next page, or null on the last.
        tags:
          type: array
          items:
            $ref: '#/components/schemas/Tag'
      required:
      - next
      - tags
      additionalProperties: true
    BulkTraining:
      type: object
      properties:
        method:
          type: string
          default: auto
          enum:
          - auto
          - regression
          - gmdh
          - tree
          - ann
          - local-ann
          - two-step
          - neuro-fuzzy
          - decomposition
          - least-squares
          - rbf-grnn
          - hierarchical
        start:
          type:
          - string
          - 'null'
          description: 'A date or a time. Default: the first reading.'
          example: '2023-01-01'
        end:
          type:
          - string
          - 'null'
          description: 'Left out. Default: after the last reading.'
          example: '2026-01-01'
        params:
          type: object
          description: The method's parameters, as GET /v1/methods lists them.
          example: {}
          additionalProperties: {}
        activate:
          type: string
          enum:
          - always
          - never
          - if-better
          description: By default an `auto` model is activated, and any other only for products that have no active model
            or one of the same method. `if-better` compares it with the active model on the same recent days.
        tag:
          type: string
          description: Selects the series that have this tag.
          example: feeders
        series:
          type: array
          minItems: 1
          description: Their ids, in place of `tag`.
          example:
          - north
          - south
          items:
            type: string
            maxLength: 100
      additionalProperties: false
    BulkJobs:
      type: object
      properties:
        jobs:
          type: array
          description: Members come before their totals.
          items:
            $ref: '#/components/schemas/Job'
        errors:
          type: array
          description: One for each series that cannot train.
          items:
            $ref: '#/components/schemas/SeriesProblem'
      required:
      - errors
      - jobs
      additionalProperties: true
    BulkIssue:
      type: object
      properties:
        model:
          type: string
          description: 'A model''s id, or a method for its newest model. A named model never falls back. Default: the active
            one.'
        explain:
          type: boolean
          description: Adds an explanation to each point.
        with_weather:
          type: boolean
          description: Adds to each point the weather and inputs, as the model used them.
        compare:
          type: string
          description: '`previous-day`, or a date before the forecast''s first day and at most 56 days before `as_of`. Adds
            to each point its change from that day, by cause. Not for `weekly`. With format=text, the default is `previous-day`.'
        hours:
          type: integer
          minimum: 1
          maximum: 192
          description: 'For `curve`. Default: 48.'
        weeks:
          type: integer
          minimum: 1
          maximum: 52
          description: 'For `weekly`. Default: 4.'
        threshold:
          type: number
          description: 'For `peak`: adds the probability of exceeding this load.'
        month_peak:
          type: boolean
          description: 'For `peak`: adds the probability that it is the peak of its month.'
        cross_check:
          type: boolean
          description: 'For `peak` and `energy`: adds the newest tree model''s opinion.'
        members:
          type: boolean
          description: 'For a total: adds the forecast of each member. They add up to it.'
        as_of:
          type: string
          description: The forecast origin; default now. Only load that had ended by then is used. `latest` is the end of
            the newest load reading, with all the weather that is stored.
        weather:
          type: string
          enum:
          - known
          - observed
          description: '`known`, the default: measurements before `as_of`, then the newest weather forecast issued by then,
            then an estimate. `observed`: measured weather throughout.'
        date:
          type: string
          format: date
          description: 'For `next-day`, `peak` and `energy`: the local day, up to 7 days on. The last two also serve today.'
        product:
          type: string
          default: next-day
          enum:
          - next-hour
          - next-day
          - peak
          - energy
          - curve
          - weekly
        quantiles:
          type: array
          description: 'Default: 0.05,0.1,0.25,0.5,0.75,0.9,0.95.'
          items:
            type: number
        tag:
          type: string
          description: Selects the series that have this tag.
          example: feeders
        series:
          type: array
          minItems: 1
          description: Their ids, in place of `tag`.
          example:
          - north
          - south
          items:
            type: string
            maxLength: 100
      additionalProperties: false
    IssuedSummary:
      type: object
      properties:
        id:
          type: string
          example: 5f0c1d9e7a3b42c8e6d1f470
        series:
          type: string
          example: north
        created:
          type: boolean
          description: False if it had been issued already.
        as_of:
          type: string
          example: '2026-03-05T09:00:00-05:00'
          format: date-time
        model:
          type: object
          description: As in a forecast.
          example:
            id: 5f0c1d9e7a3b42c8e6d1f470
            method: auto
          additionalProperties: {}
        fallback:
          type:
          - object
          - 'null'
          description: As in a forecast.
          additionalProperties: {}
        warnings:
          type: array
          items:
            $ref: '#/components/schemas/Warning'
      required:
      - as_of
      - created
      - fallback
      - id
      - model
      - series
      - warnings
      additionalProperties: true
    BulkIssued:
      type: object
      properties:
        issued_forecasts:
          type: array
          description: Without their points, which `/v1/issued-forecasts/latest` gives.
          items:
            $ref: '#/components/schemas/IssuedSummary'
        errors:
          type: array
          description: One for each series that has no forecast.
          items:
            $ref: '#/components/schemas/SeriesProblem'
      required:
      - errors
      - issued_forecasts
      additionalProperties: true
    Collected:
      type: object
      properties:
        forecasts:
          type: array
          description: By the series' id.
          items:
            $ref: '#/components/schemas/IssuedForecast'
        errors:
          type: array
          description: One for each series that has none.
          items:
            $ref: '#/components/schemas/SeriesProblem'
      required:
      - errors
      - forecasts
      additionalProperties: true
    NewAdjustment:
      type: object
      properties:
        start:
          type: string
          description: A date or a time.
          example: '2026-12-24'
        end:
          type:
          - string
          - 'null'
          description: 'Left out. Default, if `start` is a date: the next.'
          example: '2027-01-02'
        operation:
          type: string
          enum:
          - add
          - scale
          - set
          description: '`add` the amount, `scale` by it (1.05 adds 5%), or `set` the load to it.'
        amount:
          type: number
          description: In the series' unit, or a factor.
          example: 35.0
        reason:
          type: string
          maxLength: 500
          pattern: \s*\S
          description: Why.
          example: Smelter restarts
        author:
          type: string
          maxLength: 100
          pattern: \s*\S
          description: Who.
          example: Day desk
      required:
      - amount
      - author
      - operation
      - reason
      - start
      additionalProperties: false
    Adjustment:
      type: object
      properties:
        id:
          type: string
          example: 5f0c1d9e7a3b42c8e6d1f470
        start:
          type: string
          example: '2026-03-05T09:00:00-05:00'
          format: date-time
        end:
          type: string
          example: '2026-03-05T17:00:00-05:00'
          format: date-time
        operation:
          type: string
          enum:
          - add
          - scale
          - set
          description: '`add` the amount, `scale` by it (1.05 adds 5%), or `set` the load to it.'
        amount:
          type: number
          example: 35.0
        reason:
          type: string
          example: Smelter restarts
        author:
          type: string
          example: Day desk
        created_at:
          type: string
          example: '2026-03-05T09:00:00-05:00'
          format: date-time
        withdrawn_at:
          type:
          - string
          - 'null'
          description: Null while it is in force.
          example: '2026-03-05T09:00:00-05:00'
          format: date-time
      required:
      - amount
      - author
      - created_at
      - end
      - id
      - operation
      - reason
      - start
      - withdrawn_at
      additionalProperties: true
    AdjustmentList:
      type: object
      properties:
        next:
          type:
          - string
          - 'null'
          description: The path and query of the next page, or null on the last.
        adjustments:
          type: array
          items:
            $ref: '#/components/schemas/Adjustment'
      required:
      - adjustments
      - next
      additionalProperties: true
    LeadFigures:
      type: object
      properties:
        count:
          type: integer
          description: Points scored. With none, the other figures are null.
          example: 672
        mape:
          type:
          - number
          - 'null'
          description: In percent. Null where load nears zero.
          example: 1.6
        mape_reason:
          type:
          - string
          - 'null'
          description: Why `mape` is null.
        mae:
          type:
          - number
          - 'null'
          example: 17.2
        rmse:
          type:
          - number
          - 'null'
          example: 23.9
        bias:
          type:
          - number
          - 'null'
          description: The mean of forecast less measured.
          example: -0.4
        pinball:
          type:
          - number
          - 'null'
          description: The mean over the seven default quantiles.
          example: 5.1
        coverage:
          type: object
          description: The percentage of outcomes in each central band.
          example:
            '50': 51.2
            '90': 89.6
          additionalProperties:
            type: number
        skill:
          type:
          - number
          - 'null'
          description: 1 less the ratio of `mae` to that of last week's load.
          example: 0.74
        peak:
          description: Of the day's peak.
          anyOf:
          - $ref: '#/components/schemas/PeakFigures'
          - type: 'null'
        lead_hours_from:
          type: integer
          description: From `as_of` to the start of the point.
          example: 12
        lead_hours_to:
          type: integer
          description: Left out.
          example: 24
      required:
      - bias
      - count
      - coverage
      - lead_hours_from
      - lead_hours_to
      - mae
      - mape
      - mape_reason
      - peak
      - pinball
      - rmse
      - skill
      additionalProperties: true
    DayFigures:
      type: object
      properties:
        count:
          type: integer
          description: Points scored. With none, the other figures are null.
          example: 672
        mape:
          type:
          - number
          - 'null'
          description: In percent. Null where load nears zero.
          example: 1.6
        mape_reason:
          type:
          - string
          - 'null'
          description: Why `mape` is null.
        mae:
          type:
          - number
          - 'null'
          example: 17.2
        rmse:
          type:
          - number
          - 'null'
          example: 23.9
        bias:
          type:
          - number
          - 'null'
          description: The mean of forecast less measured.
          example: -0.4
        pinball:
          type:
          - number
          - 'null'
          description: The mean over the seven default quantiles.
          example: 5.1
        coverage:
          type: object
          description: The percentage of outcomes in each central band.
          example:
            '50': 51.2
            '90': 89.6
          additionalProperties:
            type: number
        skill:
          type:
          - number
          - 'null'
          description: 1 less the ratio of `mae` to that of last week's load.
          example: 0.74
        peak:
          description: Of the day's peak.
          anyOf:
          - $ref: '#/components/schemas/PeakFigures'
          - type: 'null'
        date:
          type: string
          description: The local day on which the points start.
          example: '2026-03-05'
      required:
      - bias
      - count
      - coverage
      - date
      - mae
      - mape
      - mape_reason
      - peak
      - pinball
      - rmse
      - skill
      additionalProperties: true
    AdjustmentEffect:
      type: object
      properties:
        count:
          type: integer
          description: Scored points that an adjustment touched.
          example: 6
        model_mae:
          type: number
          description: Of the model's own values there.
          example: 48.0
        adjusted_mae:
          type: number
          description: Of the values as issued.
          example: 11.5
        helped:
          type: boolean
      required:
      - adjusted_mae
      - count
      - helped
      - model_mae
      additionalProperties: true
    Drift:
      type: object
      properties:
        degraded:
          type: boolean
          description: Whether `ratio` is above 2.
          example: false
        start:
          type: string
          description: The first of the recent days.
          example: '2026-02-26'
        end:
          type: string
          description: Left out.
          example: '2026-03-05'
        days:
          type: integer
          description: Days with a scored point.
          example: 7
        recent_mae:
          type: number
          example: 21.0
        expected_mae:
          type: number
          description: From the validation of the models that issued them.
          example: 17.5
        ratio:
          type: number
          example: 1.2
        detail:
          type: string
          description: The same in words.
      required:
      - days
      - degraded
      - detail
      - end
      - expected_mae
      - ratio
      - recent_mae
      - start
      additionalProperties: true
    ProductAccuracy:
      type: object
      properties:
        product:
          type: string
          enum:
          - next-hour
          - next-day
          - peak
          - energy
          - curve
          - weekly
        unit:
          type: string
          example: MW
        issues:
          type: integer
          description: Issued forecasts with a point in the period.
          example: 30
        fallbacks:
          type: integer
          description: How many of them came from a fallback.
          example: 0
        late:
          type: integer
          description: How many were made only once their first point was over.
          example: 0
        overall:
          $ref: '#/components/schemas/Figures'
        by_lead:
          type: array
          items:
            $ref: '#/components/schemas/LeadFigures'
        by_day:
          type: array
          items:
            $ref: '#/components/schemas/DayFigures'
        adjustments:
          description: Null if no scored point was adjusted.
          anyOf:
          - $ref: '#/components/schemas/AdjustmentEffect'
          - type: 'null'
        drift:
          description: Null while too few days are scored to tell.
          anyOf:
          - $ref: '#/components/schemas/Drift'
          - type: 'null'
      required:
      - adjustments
      - by_day
      - by_lead
      - drift
      - fallbacks
      - issues
      - late
      - overall
      - product
      - unit
      additionalProperties: true
    Accuracy:
      type: object
      properties:
        series:
          type: string
          example: north
        start:
          type: string
          example: '2026-02-03T00:00:00-05:00'
          format: date-time
        end:
          type: string
          example: '2026-03-05T09:00:00-05:00'
          format: date-time
        degraded:
          type: boolean
          description: Whether any product's recent error is well above its validation error.
          example: false
        unscored:
          $ref: '#/components/schemas/Unscored'
        products:
          type: array
          items:
            $ref: '#/components/schemas/ProductAccuracy'
      required:
      - degraded
      - end
      - products
      - series
      - start
      - unscored
      additionalProperties: true
    Alert:
      type: object
      properties:
        series:
          type: string
          example: north
        code:
          type: string
          description: Stable, for programs. A series has one alert at most of each.
          example: stale_load
        severity:
          type: string
          enum:
          - alarm
          - warning
          description: '`alarm` if forecasts are in doubt, or the load is at risk.'
        title:
          type: string
          description: A few words, as in the console.
          example: Load is late
        since:
          type: string
          description: When it began, or was first noticed.
          example: '2026-03-05T09:00:00-05:00'
          format: date-time
        detail:
          type: string
          description: The cause and the remedy.
          example: The newest load is 5.0 hours old. Check the feed from the meter.
      required:
      - code
      - detail
      - series
      - severity
      - since
      - title
      additionalProperties: true
    AlertList:
      type: object
      properties:
        next:
          type:
          - string
          - 'null'
          description: The path and query of the next page, or null on the last.
        alerts:
          type: array
          items:
            $ref: '#/components/schemas/Alert'
      required:
      - alerts
      - next
      additionalProperties: true
    NewWebhook:
      type: object
      properties:
        events:
          type: array
          minItems: 1
          maxItems: 20
          description: 'Default: all of them.'
          items:
            type: string
            enum:
            - forecast.issued
            - job.finished
            - alert.opened
            - alert.closed
        description:
          type:
          - string
          - 'null'
          maxLength: 500
        url:
          type: string
          maxLength: 2000
          description: Its host must be in `CLEARLOAD_WEBHOOK_HOSTS`.
        tag:
          type: string
          minLength: 1
          maxLength: 100
          description: Only events of the series that have this tag.
        series:
          type: array
          minItems: 1
          maxItems: 1000
          description: Only events of these series.
          items:
            type: string
            pattern: ^[A-Za-z0-9][A-Za-z0-9._-]{0,99}$
      required:
      - url
      additionalProperties: false
    CreatedWebhook:
      type: object
      properties:
        id:
          type: string
          example: 5f0c1d9e7a3b42c8e6d1f470
        url:
          type: string
          example: https://ems.example.com/hooks/clearload
        events:
          type: array
          items:
            type: string
            enum:
            - forecast.issued
            - job.finished
            - alert.opened
            - alert.closed
        tag:
          type:
          - string
          - 'null'
          example: feeders
        series:
          type:
          - array
          - 'null'
          example:
          - north
          items:
            type: string
        description:
          type:
          - string
          - 'null'
        enabled:
          type: boolean
        pending:
          type: integer
          description: Messages that wait to be sent, or to be sent again.
          example: 0
        failed:
          type: integer
          description: Messages that were given up.
          example: 0
        created_at:
          type: string
          description: In UTC.
          example: '2026-03-05T14:00:00+00:00'
          format: date-time
        secret:
          type: string
          description: Verifies the signatures. No other reply shows it.
          example: whsec_…
      required:
      - created_at
      - description
      - enabled
      - events
      - failed
      - id
      - pending
      - secret
      - series
      - tag
      - url
      additionalProperties: true
    Webhook:
      type: object
      properties:
        id:
          type: string
          example: 5f0c1d9e7a3b42c8e6d1f470
        url:
          type: string
          example: https://ems.example.com/hooks/clearload
        events:
          type: array
          items:
            type: string
            enum:
            - forecast.issued
            - job.finished
            - alert.opened
            - alert.closed
        tag:
          type:
          - string
          - 'null'
          example: feeders
        series:
          type:
          - array
          - 'null'
          example:
          - north
          items:
            type: string
        description:
          type:
          - string
          - 'null'
        enabled:
          type: boolean
        pending:
          type: integer
          description: Messages that wait to be sent, or to be sent again.
          example: 0
        failed:
          type: integer
          description: Messages that were given up.
          example: 0
        created_at:
          type: string
          description: In UTC.
          example: '2026-03-05T14:00:00+00:00'
          format: date-time
      required:
      - created_at
      - description
      - enabled
      - events
      - failed
      - id
      - pending
      - series
      - tag
      - url
      additionalProperties: true
    WebhookList:
      type: object
      properties:
        next:
          type:
          - string
          - 'null'
          description: The path and query of the next page, or null on the last.
        webhooks:
          type: array
          items:
            $ref: '#/components/schemas/Webhook'
      required:
      - next
      - webhooks
      additionalProperties: true
    WebhookChange:
      type: object
      properties:
        events:
          type: array
          minItems: 1
          maxItems: 20
          description: 'Default: all of them.'
          items:
            type: string
            enum:
            - forecast.issued
            - job.finished
            - alert.opened
            - alert.closed
        description:
          type:
          - string
          - 'null'
          maxLength: 500
        url:
          type: string
          maxLength: 2000
          description: Its host must be in `CLEARLOAD_WEBHOOK_HOSTS`.
        enabled:
          type: boolean
          description: While it is false, nothing is sent and new events are not kept for it.
      additionalProperties: false
    Delivery:
      type: object
      properties:
        id:
          type: string
          description: The `webhook-id` header, which is the same on every attempt.
          example: msg_5f0c1d9e7a3b42c8e6d1f470
        status:
          type: string
          enum:
          - pending
          - delivered
          - failed
        message:
          type: object
          description: The body, with its `type`, `timestamp` and `data`.
          additionalProperties: {}
        attempts:
          type: integer
          example: 1
        error:
          description: Of the last attempt.
          anyOf:
          - $ref: '#/components/schemas/JobError'
          - type: 'null'
        next_attempt_at:
          type:
          - string
          - 'null'
          description: At the earliest. Null unless it is pending.
          example: '2026-03-05T14:00:00+00:00'
          format: date-time
        finished_at:
          type:
          - string
          - 'null'
          example: '2026-03-05T14:00:00+00:00'
          format: date-time
      required:
      - attempts
      - error
      - finished_at
      - id
      - message
      - next_attempt_at
      - status
      additionalProperties: true
    DeliveryList:
      type: object
      properties:
        next:
          type:
          - string
          - 'null'
          description: The path and query of the next page, or null on the last.
        deliveries:
          type: array
          items:
            $ref: '#/components/schemas/Delivery'
      required:
      - deliveries
      - next
      additionalProperties: true
    AuditEntry:
      type: object
      properties:
        time:
          type: string
          description: In UTC.
          example: '2026-03-05T14:00:00+00:00'
          format: date-time
        key:
          type:
          - string
          - 'null'
          description: The key's name. Null on the command line, and while the service is open.
          example: ems
        action:
          type: string
          description: The route's `operationId`, `create_key` or `revoke_key`.
          example: upload_observations
        outcome:
          type: string
          enum:
          - done
          - refused
          description: '`refused` if the key''s role or series did not allow it.'
        series:
          type:
          - string
          - 'null'
          example: north
        target:
          type: string
          description: The request, or the name of the key acted on.
          example: POST /v1/series/north/observations
        address:
          type:
          - string
          - 'null'
          description: Of the client.
          example: 192.0.2.7
        request_id:
          type:
          - string
          - 'null'
          description: As in the service's log.
      required:
      - action
      - address
      - key
      - outcome
      - request_id
      - series
      - target
      - time
      additionalProperties: true
    AuditList:
      type: object
      properties:
        next:
          type:
          - string
          - 'null'
          description: The path and query of the next page, or null on the last.
        entries:
          type: array
          items:
            $ref: '#/components/schemas/AuditEntry'
      required:
      - entries
      - next
      additionalProperties: true
    Health:
      type: object
      properties:
        status:
          type: string
          example: ok
      required:
      - status
      additionalProperties: true
  responses:
    DEFAULT_ERROR:
      description: Unknown name (404), at odds with the data (409), too large (413), or the disk is full (507)
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/Problem'
    UNAUTHORIZED:
      description: No valid key
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/Problem'
    FORBIDDEN:
      description: Beyond the key's role or series, or sent by another site's page
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/Problem'
    PRECONDITION_FAILED:
      description: If-Match or If-None-Match does not hold
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/Problem'
    TOO_MANY_REQUESTS:
      description: The job queue is full
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/Problem'
      headers:
        Retry-After:
          description: Seconds to wait.
          schema:
            type: integer
    SERVICE_UNAVAILABLE:
      description: The database or the artifact store is unreachable
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/Problem'
      headers:
        Retry-After:
          description: Seconds to wait.
          schema:
            type: integer
    UNPROCESSABLE_CONTENT:
      description: Invalid input
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/Problem'
  securitySchemes:
    key:
      type: http
      scheme: bearer
      description: From `clearload keys create`, or CLEARLOAD_ADMIN_KEY. A service that never had a key needs none.
