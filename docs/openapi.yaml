openapi: 3.1.0
info:
  title: gridreview
  version: '1'
  description: 'Make a token under your account, and send it as `Authorization: Bearer`.
    Later releases may add routes, fields and kinds of event; ignore those that you
    do not know.'
paths:
  /api/v1/applications/:
    get:
      operationId: applications_list
      description: The entries lack the documents for the studies, such as `description`,
        which can be large.
      summary: List applications
      parameters:
      - in: query
        name: changed_since
        schema:
          type: string
          format: date-time
        description: To miss nothing, follow the events instead.
      - in: query
        name: company_id
        schema:
          type: integer
          maximum: 9007199254740991
          minimum: 1
          format: int64
      - in: query
        name: connection_point_id
        schema:
          type: integer
          maximum: 9007199254740991
          minimum: 1
          format: int64
      - in: query
        name: cursor
        schema:
          type: string
          minLength: 1
          pattern: ^[0-9]{1,18}$
        description: From the page before.
      - in: query
        name: customer_id
        schema:
          type: integer
          maximum: 9007199254740991
          minimum: 1
          format: int64
      - in: query
        name: external_id
        schema:
          type: string
          minLength: 1
          maxLength: 100
      - in: query
        name: installation_id
        schema:
          type: integer
          maximum: 9007199254740991
          minimum: 1
          format: int64
      - in: query
        name: limit
        schema:
          type: integer
          maximum: 200
          minimum: 1
          default: 50
      - in: query
        name: reference
        schema:
          type: string
          minLength: 1
          maxLength: 64
      - in: query
        name: search
        schema:
          type: string
          minLength: 1
          maxLength: 200
        description: Words in the reference, the customer's name or the site.
      - in: query
        name: status
        schema:
          type: array
          items:
            enum:
            - submitted
            - information_requested
            - awaiting_signature
            - approved
            - approved_with_conditions
            - rejected
            - withdrawn
            - revoked
            - closed
            type: string
            x-spec-enum-id: 02d2f0379d7c3a09
        description: Repeat it, or separate values with commas, to get those with
          any of them.
      - in: query
        name: supply_area_id
        schema:
          type: integer
          maximum: 9007199254740991
          minimum: 1
          format: int64
      - in: query
        name: verdict
        schema:
          type: array
          items:
            enum:
            - pass
            - review
            - fail
            type: string
            x-spec-enum-id: 6146b56d0be1dac2
        description: Repeat it, or separate values with commas, to get those with
          any of them.
      tags:
      - applications
      security:
      - token:
        - read
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PaginatedApplicationBriefList'
          description: ''
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '410':
          $ref: '#/components/responses/Problem410'
        '413':
          $ref: '#/components/responses/Problem413'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
    post:
      operationId: applications_create
      description: Submits it, with its customer and installation if they are new.
        The assessment follows.
      summary: Submit a new application
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
          pattern: ^[!-~]{1,255}$
        description: A repeat within 7 days gets the first answer again, and changes
          nothing.
      tags:
      - applications
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/KeyedApplicationInputRequest'
            examples:
              Customer, site and application in one call:
                value:
                  external_id: V-17
                  customer:
                    external_id: K-17
                    name: Demo Timber Ltd
                    street: 1 Demo Street
                    postcode: '1000'
                    city: Demo Town
                  installation:
                    external_id: A-17
                    name: Demo sawmill
                    street: 1 Demo Street
                    postcode: '1000'
                    city: Demo Town
                  connection_point_id: 1
                  description:
                    contracted_kva: 400
                    equipment:
                    - type: transformer
                      rated_kva: 400
                      uk_pct: 4.5
                      secondary_kv: 0.4
                      equipment:
                      - type: load
                        power_kw: 300
                        min_power_kw: 75
                        cos_phi: 0.8
                      - type: capacitor_bank
                        steps_kvar:
                        - 40
                        - 40
                        - 40
                        - 40
                        detuning_pct: 7
                        switching: sequential
                  language: de
              Induced voltages at a known site:
                value:
                  installation_id: 1
                  interference:
                    kind: interference
                    target:
                      type: telecom
                    sources:
                    - type: overhead_line
                      frequency_hz: 50
                      neutral: low_impedance
                      sections:
                      - start_distance_m: 100
                        end_distance_m: 250
                        length_km: 1.2
                      fault:
                        current_ka: 8
                        duration_s: 0.2
      security:
      - token:
        - write
      responses:
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Application'
          description: ''
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '413':
          $ref: '#/components/responses/Problem413'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
        '409':
          $ref: '#/components/responses/Problem409'
        '411':
          $ref: '#/components/responses/Problem411'
        '412':
          $ref: '#/components/responses/Problem412'
        '415':
          $ref: '#/components/responses/Problem415'
        '422':
          $ref: '#/components/responses/Problem422'
        '428':
          $ref: '#/components/responses/Problem428'
  /api/v1/applications/{id}/:
    get:
      operationId: applications_retrieve
      description: A request for one or more studies. With `description`, it asks
        to connect an installation.
      summary: Get an application
      parameters:
      - in: path
        name: id
        schema:
          type: integer
          minimum: 1
          example: 1
        required: true
      tags:
      - applications
      security:
      - token:
        - read
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Application'
          description: ''
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '413':
          $ref: '#/components/responses/Problem413'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
    patch:
      operationId: applications_partial_update
      description: Correct its customer or site at their own routes, or with a PUT.
      summary: Change some fields of an application
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The ETag that you have read. If it no longer fits, nothing changes.
        required: true
      - in: path
        name: id
        schema:
          type: integer
          minimum: 1
          example: 1
        required: true
      tags:
      - applications
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/PatchedApplicationChangeRequest'
      security:
      - token:
        - write
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Application'
          description: ''
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '413':
          $ref: '#/components/responses/Problem413'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
        '409':
          $ref: '#/components/responses/Problem409'
        '411':
          $ref: '#/components/responses/Problem411'
        '412':
          $ref: '#/components/responses/Problem412'
        '415':
          $ref: '#/components/responses/Problem415'
        '422':
          $ref: '#/components/responses/Problem422'
        '428':
          $ref: '#/components/responses/Problem428'
  /api/v1/applications/{id}/answer/:
    post:
      operationId: applications_answer_request
      description: Answers a request in words.
      summary: Answer a request for information
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
          pattern: ^[!-~]{1,255}$
        description: A repeat within 7 days gets the first answer again, and changes
          nothing.
      - in: header
        name: If-Match
        schema:
          type: string
        description: The ETag that you have read. If it no longer fits, nothing changes.
      - in: path
        name: id
        schema:
          type: integer
          minimum: 1
          example: 1
        required: true
      tags:
      - applications
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/TextInputRequest'
        required: true
      security:
      - token:
        - write
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Application'
          description: ''
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '413':
          $ref: '#/components/responses/Problem413'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
        '409':
          $ref: '#/components/responses/Problem409'
        '411':
          $ref: '#/components/responses/Problem411'
        '412':
          $ref: '#/components/responses/Problem412'
        '415':
          $ref: '#/components/responses/Problem415'
        '422':
          $ref: '#/components/responses/Problem422'
        '428':
          $ref: '#/components/responses/Problem428'
  /api/v1/applications/{id}/assess/:
    post:
      operationId: applications_assess
      description: Assesses again, if the grid changed or it failed.
      summary: Run the assessment again
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
          pattern: ^[!-~]{1,255}$
        description: A repeat within 7 days gets the first answer again, and changes
          nothing.
      - in: header
        name: If-Match
        schema:
          type: string
        description: The ETag that you have read. If it no longer fits, nothing changes.
      - in: path
        name: id
        schema:
          type: integer
          minimum: 1
          example: 1
        required: true
      tags:
      - applications
      security:
      - token:
        - decide
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Application'
          description: ''
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '413':
          $ref: '#/components/responses/Problem413'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
        '409':
          $ref: '#/components/responses/Problem409'
        '411':
          $ref: '#/components/responses/Problem411'
        '412':
          $ref: '#/components/responses/Problem412'
        '415':
          $ref: '#/components/responses/Problem415'
        '422':
          $ref: '#/components/responses/Problem422'
        '428':
          $ref: '#/components/responses/Problem428'
  /api/v1/applications/{id}/assign/:
    post:
      operationId: applications_assign
      description: An engineer who is newly assigned gets a mail.
      summary: Assign an engineer or set the due date
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
          pattern: ^[!-~]{1,255}$
        description: A repeat within 7 days gets the first answer again, and changes
          nothing.
      - in: header
        name: If-Match
        schema:
          type: string
        description: The ETag that you have read. If it no longer fits, nothing changes.
      - in: path
        name: id
        schema:
          type: integer
          minimum: 1
          example: 1
        required: true
      tags:
      - applications
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/AssignmentInputRequest'
            examples:
              To nobody, with a new due date:
                value:
                  assignee_id: null
                  due_on: '2030-06-28'
      security:
      - token:
        - write
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Application'
          description: ''
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '413':
          $ref: '#/components/responses/Problem413'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
        '409':
          $ref: '#/components/responses/Problem409'
        '411':
          $ref: '#/components/responses/Problem411'
        '412':
          $ref: '#/components/responses/Problem412'
        '415':
          $ref: '#/components/responses/Problem415'
        '422':
          $ref: '#/components/responses/Problem422'
        '428':
          $ref: '#/components/responses/Problem428'
  /api/v1/applications/{id}/attachments/:
    get:
      operationId: applications_attachments
      description: A request for one or more studies. With `description`, it asks
        to connect an installation.
      summary: List an application's files
      parameters:
      - in: query
        name: cursor
        schema:
          type: string
          minLength: 1
          pattern: ^[0-9]{1,18}$
        description: From the page before.
      - in: path
        name: id
        schema:
          type: integer
          minimum: 1
          example: 1
        required: true
      - in: query
        name: limit
        schema:
          type: integer
          maximum: 200
          minimum: 1
          default: 50
      tags:
      - applications
      security:
      - token:
        - read
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PaginatedAttachmentList'
          description: ''
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '410':
          $ref: '#/components/responses/Problem410'
        '413':
          $ref: '#/components/responses/Problem413'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
    post:
      operationId: applications_attach
      description: A request for one or more studies. With `description`, it asks
        to connect an installation.
      summary: Attach a file to an application
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
          pattern: ^[!-~]{1,255}$
        description: A repeat within 7 days gets the first answer again, and changes
          nothing.
      - in: header
        name: If-Match
        schema:
          type: string
        description: The ETag that you have read. If it no longer fits, nothing changes.
      - in: path
        name: id
        schema:
          type: integer
          minimum: 1
          example: 1
        required: true
      tags:
      - applications
      requestBody:
        content:
          multipart/form-data:
            schema:
              $ref: '#/components/schemas/FileInputRequest'
        required: true
      security:
      - token:
        - write
      responses:
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Attachment'
          description: ''
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '413':
          $ref: '#/components/responses/Problem413'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
        '409':
          $ref: '#/components/responses/Problem409'
        '411':
          $ref: '#/components/responses/Problem411'
        '412':
          $ref: '#/components/responses/Problem412'
        '415':
          $ref: '#/components/responses/Problem415'
        '422':
          $ref: '#/components/responses/Problem422'
        '428':
          $ref: '#/components/responses/Problem428'
  /api/v1/applications/{id}/close/:
    post:
      operationId: applications_close
      description: The plant is in service under its approval.
      summary: Close an application as commissioned
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
          pattern: ^[!-~]{1,255}$
        description: A repeat within 7 days gets the first answer again, and changes
          nothing.
      - in: header
        name: If-Match
        schema:
          type: string
        description: The ETag that you have read. If it no longer fits, nothing changes.
      - in: path
        name: id
        schema:
          type: integer
          minimum: 1
          example: 1
        required: true
      tags:
      - applications
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ClosingInputRequest'
        required: true
      security:
      - token:
        - decide
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Application'
          description: ''
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '413':
          $ref: '#/components/responses/Problem413'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
        '409':
          $ref: '#/components/responses/Problem409'
        '411':
          $ref: '#/components/responses/Problem411'
        '412':
          $ref: '#/components/responses/Problem412'
        '415':
          $ref: '#/components/responses/Problem415'
        '422':
          $ref: '#/components/responses/Problem422'
        '428':
          $ref: '#/components/responses/Problem428'
  /api/v1/applications/{id}/countersign/:
    post:
      operationId: applications_countersign
      description: Gives the second signature.
      summary: Give a decision its second signature
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
          pattern: ^[!-~]{1,255}$
        description: A repeat within 7 days gets the first answer again, and changes
          nothing.
      - in: header
        name: If-Match
        schema:
          type: string
        description: The ETag that you have read. If it no longer fits, nothing changes.
      - in: path
        name: id
        schema:
          type: integer
          minimum: 1
          example: 1
        required: true
      tags:
      - applications
      security:
      - token:
        - decide
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Application'
          description: ''
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '413':
          $ref: '#/components/responses/Problem413'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
        '409':
          $ref: '#/components/responses/Problem409'
        '411':
          $ref: '#/components/responses/Problem411'
        '412':
          $ref: '#/components/responses/Problem412'
        '415':
          $ref: '#/components/responses/Problem415'
        '422':
          $ref: '#/components/responses/Problem422'
        '428':
          $ref: '#/components/responses/Problem428'
  /api/v1/applications/{id}/decide/:
    post:
      operationId: applications_decide
      description: The letter names the token's engineer.
      summary: Approve or reject an application
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
          pattern: ^[!-~]{1,255}$
        description: A repeat within 7 days gets the first answer again, and changes
          nothing.
      - in: header
        name: If-Match
        schema:
          type: string
        description: The ETag that you have read. If it no longer fits, nothing changes.
      - in: path
        name: id
        schema:
          type: integer
          minimum: 1
          example: 1
        required: true
      tags:
      - applications
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/DecisionInputRequest'
            examples:
              With a condition:
                value:
                  assessment_id: 1
                  outcome: approved_with_conditions
                  conditions:
                  - Tell us the day of commissioning two weeks ahead.
                  reason: The measured level has a wide reserve.
        required: true
      security:
      - token:
        - decide
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Application'
          description: ''
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '413':
          $ref: '#/components/responses/Problem413'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
        '409':
          $ref: '#/components/responses/Problem409'
        '411':
          $ref: '#/components/responses/Problem411'
        '412':
          $ref: '#/components/responses/Problem412'
        '415':
          $ref: '#/components/responses/Problem415'
        '422':
          $ref: '#/components/responses/Problem422'
        '428':
          $ref: '#/components/responses/Problem428'
  /api/v1/applications/{id}/drop-condition/:
    post:
      operationId: applications_drop_condition
      description: No changed plant is chosen after it.
      summary: Drop the remedies that were made a condition
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
          pattern: ^[!-~]{1,255}$
        description: A repeat within 7 days gets the first answer again, and changes
          nothing.
      - in: header
        name: If-Match
        schema:
          type: string
        description: The ETag that you have read. If it no longer fits, nothing changes.
      - in: path
        name: id
        schema:
          type: integer
          minimum: 1
          example: 1
        required: true
      tags:
      - applications
      security:
      - token:
        - decide
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Application'
          description: ''
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '413':
          $ref: '#/components/responses/Problem413'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
        '409':
          $ref: '#/components/responses/Problem409'
        '411':
          $ref: '#/components/responses/Problem411'
        '412':
          $ref: '#/components/responses/Problem412'
        '415':
          $ref: '#/components/responses/Problem415'
        '422':
          $ref: '#/components/responses/Problem422'
        '428':
          $ref: '#/components/responses/Problem428'
  /api/v1/applications/{id}/make-condition/:
    post:
      operationId: applications_make_condition
      description: Queues the changed plant's assessment. Poll `Location`, then decide
        with `changed_plant_id`.
      summary: Make a remedy the condition of an approval
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
          pattern: ^[!-~]{1,255}$
        description: A repeat within 7 days gets the first answer again, and changes
          nothing.
      - in: header
        name: If-Match
        schema:
          type: string
        description: The ETag that you have read. If it no longer fits, nothing changes.
      - in: path
        name: id
        schema:
          type: integer
          minimum: 1
          example: 1
        required: true
      tags:
      - applications
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ConditionInputRequest'
        required: true
      security:
      - token:
        - decide
      responses:
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ChangedPlant'
          description: ''
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '413':
          $ref: '#/components/responses/Problem413'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
        '409':
          $ref: '#/components/responses/Problem409'
        '411':
          $ref: '#/components/responses/Problem411'
        '412':
          $ref: '#/components/responses/Problem412'
        '415':
          $ref: '#/components/responses/Problem415'
        '422':
          $ref: '#/components/responses/Problem422'
        '428':
          $ref: '#/components/responses/Problem428'
  /api/v1/applications/{id}/measurements/:
    get:
      operationId: applications_measurements
      description: Those under an earlier approval are in the timeline.
      summary: List the measurements under the standing approval
      parameters:
      - in: query
        name: cursor
        schema:
          type: string
          minLength: 1
          pattern: ^[0-9]{1,18}$
        description: From the page before.
      - in: path
        name: id
        schema:
          type: integer
          minimum: 1
          example: 1
        required: true
      - in: query
        name: limit
        schema:
          type: integer
          maximum: 200
          minimum: 1
          default: 50
      tags:
      - applications
      security:
      - token:
        - read
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PaginatedMeasurementList'
          description: ''
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '410':
          $ref: '#/components/responses/Problem410'
        '413':
          $ref: '#/components/responses/Problem413'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
    post:
      operationId: applications_measure
      description: The answer says whether the measured value `holds`.
      summary: Record a measurement of the built plant
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
          pattern: ^[!-~]{1,255}$
        description: A repeat within 7 days gets the first answer again, and changes
          nothing.
      - in: header
        name: If-Match
        schema:
          type: string
        description: The ETag that you have read. If it no longer fits, nothing changes.
      - in: path
        name: id
        schema:
          type: integer
          minimum: 1
          example: 1
        required: true
      tags:
      - applications
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/MeasurementInputRequest'
        required: true
      security:
      - token:
        - decide
      responses:
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Measurement'
          description: ''
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '413':
          $ref: '#/components/responses/Problem413'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
        '409':
          $ref: '#/components/responses/Problem409'
        '411':
          $ref: '#/components/responses/Problem411'
        '412':
          $ref: '#/components/responses/Problem412'
        '415':
          $ref: '#/components/responses/Problem415'
        '422':
          $ref: '#/components/responses/Problem422'
        '428':
          $ref: '#/components/responses/Problem428'
  /api/v1/applications/{id}/message/:
    post:
      operationId: applications_message
      description: Writes to the other side.
      summary: Send a message to the other side
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
          pattern: ^[!-~]{1,255}$
        description: A repeat within 7 days gets the first answer again, and changes
          nothing.
      - in: header
        name: If-Match
        schema:
          type: string
        description: The ETag that you have read. If it no longer fits, nothing changes.
      - in: path
        name: id
        schema:
          type: integer
          minimum: 1
          example: 1
        required: true
      tags:
      - applications
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/TextInputRequest'
            examples:
              A message:
                value:
                  text: The plant goes into service in May.
        required: true
      security:
      - token:
        - write
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Application'
          description: ''
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '413':
          $ref: '#/components/responses/Problem413'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
        '409':
          $ref: '#/components/responses/Problem409'
        '411':
          $ref: '#/components/responses/Problem411'
        '412':
          $ref: '#/components/responses/Problem412'
        '415':
          $ref: '#/components/responses/Problem415'
        '422':
          $ref: '#/components/responses/Problem422'
        '428':
          $ref: '#/components/responses/Problem428'
  /api/v1/applications/{id}/note/:
    post:
      operationId: applications_note
      description: It is an internal entry of the timeline.
      summary: Add a note that only engineers read
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
          pattern: ^[!-~]{1,255}$
        description: A repeat within 7 days gets the first answer again, and changes
          nothing.
      - in: header
        name: If-Match
        schema:
          type: string
        description: The ETag that you have read. If it no longer fits, nothing changes.
      - in: path
        name: id
        schema:
          type: integer
          minimum: 1
          example: 1
        required: true
      tags:
      - applications
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/TextInputRequest'
            examples:
              A note:
                value:
                  text: Ask the control room about the feeder.
        required: true
      security:
      - token:
        - write
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Application'
          description: ''
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '413':
          $ref: '#/components/responses/Problem413'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
        '409':
          $ref: '#/components/responses/Problem409'
        '411':
          $ref: '#/components/responses/Problem411'
        '412':
          $ref: '#/components/responses/Problem412'
        '415':
          $ref: '#/components/responses/Problem415'
        '422':
          $ref: '#/components/responses/Problem422'
        '428':
          $ref: '#/components/responses/Problem428'
  /api/v1/applications/{id}/reopen/:
    post:
      operationId: applications_reopen
      description: The next decision supersedes the last.
      summary: Take a decided application back into review
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
          pattern: ^[!-~]{1,255}$
        description: A repeat within 7 days gets the first answer again, and changes
          nothing.
      - in: header
        name: If-Match
        schema:
          type: string
        description: The ETag that you have read. If it no longer fits, nothing changes.
      - in: path
        name: id
        schema:
          type: integer
          minimum: 1
          example: 1
        required: true
      tags:
      - applications
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/TextInputRequest'
        required: true
      security:
      - token:
        - decide
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Application'
          description: ''
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '413':
          $ref: '#/components/responses/Problem413'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
        '409':
          $ref: '#/components/responses/Problem409'
        '411':
          $ref: '#/components/responses/Problem411'
        '412':
          $ref: '#/components/responses/Problem412'
        '415':
          $ref: '#/components/responses/Problem415'
        '422':
          $ref: '#/components/responses/Problem422'
        '428':
          $ref: '#/components/responses/Problem428'
  /api/v1/applications/{id}/request-information/:
    post:
      operationId: applications_request_information
      description: Pauses the due date.
      summary: Ask the applicant for information
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
          pattern: ^[!-~]{1,255}$
        description: A repeat within 7 days gets the first answer again, and changes
          nothing.
      - in: header
        name: If-Match
        schema:
          type: string
        description: The ETag that you have read. If it no longer fits, nothing changes.
      - in: path
        name: id
        schema:
          type: integer
          minimum: 1
          example: 1
        required: true
      tags:
      - applications
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/TextInputRequest'
        required: true
      security:
      - token:
        - decide
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Application'
          description: ''
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '413':
          $ref: '#/components/responses/Problem413'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
        '409':
          $ref: '#/components/responses/Problem409'
        '411':
          $ref: '#/components/responses/Problem411'
        '412':
          $ref: '#/components/responses/Problem412'
        '415':
          $ref: '#/components/responses/Problem415'
        '422':
          $ref: '#/components/responses/Problem422'
        '428':
          $ref: '#/components/responses/Problem428'
  /api/v1/applications/{id}/requirements/:
    get:
      operationId: applications_requirements
      description: Those of the standing approval, each with its latest measurement.
        Without one there are none.
      summary: List the values to measure at commissioning
      parameters:
      - in: path
        name: id
        schema:
          type: integer
          minimum: 1
          example: 1
        required: true
      tags:
      - applications
      security:
      - token:
        - read
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Requirements'
          description: ''
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '413':
          $ref: '#/components/responses/Problem413'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
  /api/v1/applications/{id}/revisions/:
    get:
      operationId: applications_revisions
      description: A request for one or more studies. With `description`, it asks
        to connect an installation.
      summary: List an application's revisions
      parameters:
      - in: query
        name: cursor
        schema:
          type: string
          minLength: 1
          pattern: ^[0-9]{1,18}$
        description: From the page before.
      - in: path
        name: id
        schema:
          type: integer
          minimum: 1
          example: 1
        required: true
      - in: query
        name: limit
        schema:
          type: integer
          maximum: 200
          minimum: 1
          default: 50
      tags:
      - applications
      security:
      - token:
        - read
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PaginatedRevisionList'
          description: ''
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '410':
          $ref: '#/components/responses/Problem410'
        '413':
          $ref: '#/components/responses/Problem413'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
  /api/v1/applications/{id}/revoke/:
    post:
      operationId: applications_revoke
      description: By a new letter.
      summary: Revoke an approval
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
          pattern: ^[!-~]{1,255}$
        description: A repeat within 7 days gets the first answer again, and changes
          nothing.
      - in: header
        name: If-Match
        schema:
          type: string
        description: The ETag that you have read. If it no longer fits, nothing changes.
      - in: path
        name: id
        schema:
          type: integer
          minimum: 1
          example: 1
        required: true
      tags:
      - applications
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/RevocationInputRequest'
        required: true
      security:
      - token:
        - decide
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Application'
          description: ''
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '413':
          $ref: '#/components/responses/Problem413'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
        '409':
          $ref: '#/components/responses/Problem409'
        '411':
          $ref: '#/components/responses/Problem411'
        '412':
          $ref: '#/components/responses/Problem412'
        '415':
          $ref: '#/components/responses/Problem415'
        '422':
          $ref: '#/components/responses/Problem422'
        '428':
          $ref: '#/components/responses/Problem428'
  /api/v1/applications/{id}/send-back/:
    post:
      operationId: applications_send_back
      description: Refuses the second signature.
      summary: Return a decision without a second signature
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
          pattern: ^[!-~]{1,255}$
        description: A repeat within 7 days gets the first answer again, and changes
          nothing.
      - in: header
        name: If-Match
        schema:
          type: string
        description: The ETag that you have read. If it no longer fits, nothing changes.
      - in: path
        name: id
        schema:
          type: integer
          minimum: 1
          example: 1
        required: true
      tags:
      - applications
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/TextInputRequest'
        required: true
      security:
      - token:
        - decide
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Application'
          description: ''
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '413':
          $ref: '#/components/responses/Problem413'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
        '409':
          $ref: '#/components/responses/Problem409'
        '411':
          $ref: '#/components/responses/Problem411'
        '412':
          $ref: '#/components/responses/Problem412'
        '415':
          $ref: '#/components/responses/Problem415'
        '422':
          $ref: '#/components/responses/Problem422'
        '428':
          $ref: '#/components/responses/Problem428'
  /api/v1/applications/{id}/submit/:
    post:
      operationId: applications_submit
      description: From an installer, a revision answers an open request for information.
      summary: Submit a new revision
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
          pattern: ^[!-~]{1,255}$
        description: A repeat within 7 days gets the first answer again, and changes
          nothing.
      - in: header
        name: If-Match
        schema:
          type: string
        description: The ETag that you have read. If it no longer fits, nothing changes.
      - in: path
        name: id
        schema:
          type: integer
          minimum: 1
          example: 1
        required: true
      tags:
      - applications
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/RevisionInputRequest'
            examples:
              Another plant:
                value:
                  description:
                    contracted_kva: 500
                    equipment:
                    - type: transformer
                      rated_kva: 630
                      uk_pct: 6
                      secondary_kv: 0.4
                      equipment:
                      - type: generator
                        rated_kva: 500
                        subtransient_pct: 15
                    generation_only: true
                  text: Changed.
      security:
      - token:
        - write
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Application'
          description: ''
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '413':
          $ref: '#/components/responses/Problem413'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
        '409':
          $ref: '#/components/responses/Problem409'
        '411':
          $ref: '#/components/responses/Problem411'
        '412':
          $ref: '#/components/responses/Problem412'
        '415':
          $ref: '#/components/responses/Problem415'
        '422':
          $ref: '#/components/responses/Problem422'
        '428':
          $ref: '#/components/responses/Problem428'
  /api/v1/applications/{id}/timeline/:
    get:
      operationId: applications_timeline
      description: A request for one or more studies. With `description`, it asks
        to connect an installation.
      summary: List what has happened to an application
      parameters:
      - in: query
        name: cursor
        schema:
          type: string
          minLength: 1
          pattern: ^[0-9]{1,18}$
        description: From the page before.
      - in: path
        name: id
        schema:
          type: integer
          minimum: 1
          example: 1
        required: true
      - in: query
        name: limit
        schema:
          type: integer
          maximum: 200
          minimum: 1
          default: 50
      tags:
      - applications
      security:
      - token:
        - read
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PaginatedEventList'
          description: ''
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '410':
          $ref: '#/components/responses/Problem410'
        '413':
          $ref: '#/components/responses/Problem413'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
  /api/v1/applications/{id}/withdraw/:
    post:
      operationId: applications_withdraw
      description: For good. An approval ends too.
      summary: Withdraw an application
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
          pattern: ^[!-~]{1,255}$
        description: A repeat within 7 days gets the first answer again, and changes
          nothing.
      - in: header
        name: If-Match
        schema:
          type: string
        description: The ETag that you have read. If it no longer fits, nothing changes.
      - in: path
        name: id
        schema:
          type: integer
          minimum: 1
          example: 1
        required: true
      tags:
      - applications
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/WithdrawalInputRequest'
      security:
      - token:
        - write
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Application'
          description: ''
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '413':
          $ref: '#/components/responses/Problem413'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
        '409':
          $ref: '#/components/responses/Problem409'
        '411':
          $ref: '#/components/responses/Problem411'
        '412':
          $ref: '#/components/responses/Problem412'
        '415':
          $ref: '#/components/responses/Problem415'
        '422':
          $ref: '#/components/responses/Problem422'
        '428':
          $ref: '#/components/responses/Problem428'
  /api/v1/applications/external/{external_id}/:
    get:
      operationId: applications_look_up
      description: A request for one or more studies. With `description`, it asks
        to connect an installation.
      summary: Find an application by your own key
      parameters:
      - in: path
        name: external_id
        schema:
          type: string
          minLength: 1
          maxLength: 100
        required: true
      tags:
      - applications
      security:
      - token:
        - read
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Application'
          description: ''
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '413':
          $ref: '#/components/responses/Problem413'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
    put:
      operationId: applications_upsert
      description: |-
        Submits it if the key is new, and otherwise a new revision if anything differs.

        A body from GET may come back. A repeat of the last PUT changes nothing without If-Match.
      summary: Submit or revise an application under your own key
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The ETag that you have read. If it no longer fits, nothing changes.
      - in: path
        name: external_id
        schema:
          type: string
          minLength: 1
          maxLength: 100
        required: true
      tags:
      - applications
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ApplicationInputRequest'
            examples:
              A workshop:
                value:
                  customer:
                    external_id: K-17
                    name: Demo Timber Ltd
                    street: 1 Demo Street
                    postcode: '1000'
                    city: Demo Town
                  installation:
                    external_id: A-17
                    name: Demo sawmill
                    street: 1 Demo Street
                    postcode: '1000'
                    city: Demo Town
                  connection_point_id: 1
                  description:
                    contracted_kva: 400
                    equipment:
                    - type: transformer
                      rated_kva: 400
                      uk_pct: 4.5
                      secondary_kv: 0.4
                      equipment:
                      - type: load
                        power_kw: 300
                        min_power_kw: 75
                        cos_phi: 0.8
                      - type: capacitor_bank
                        steps_kvar:
                        - 40
                        - 40
                        - 40
                        - 40
                        detuning_pct: 7
                        switching: sequential
                  language: de
      security:
      - token:
        - write
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Application'
          description: ''
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Application'
          description: ''
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '413':
          $ref: '#/components/responses/Problem413'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
        '409':
          $ref: '#/components/responses/Problem409'
        '411':
          $ref: '#/components/responses/Problem411'
        '412':
          $ref: '#/components/responses/Problem412'
        '415':
          $ref: '#/components/responses/Problem415'
        '422':
          $ref: '#/components/responses/Problem422'
        '428':
          $ref: '#/components/responses/Problem428'
  /api/v1/assessments/:
    get:
      operationId: assessments_list
      description: The exact case and its report. A company's token gets both without
        the operator's grid data.
      summary: List assessments with their verdicts
      parameters:
      - in: query
        name: application_id
        schema:
          type: integer
          maximum: 9007199254740991
          minimum: 1
          format: int64
      - in: query
        name: cursor
        schema:
          type: string
          minLength: 1
          pattern: ^[0-9]{1,18}$
        description: From the page before.
      - in: query
        name: limit
        schema:
          type: integer
          maximum: 200
          minimum: 1
          default: 50
      - in: query
        name: state
        schema:
          type: array
          items:
            enum:
            - queued
            - running
            - done
            - failed
            type: string
            x-spec-enum-id: edea750ce1b1fa81
        description: Repeat it, or separate values with commas, to get those with
          any of them.
      tags:
      - assessments
      security:
      - token:
        - read
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PaginatedAssessmentBriefList'
          description: ''
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '410':
          $ref: '#/components/responses/Problem410'
        '413':
          $ref: '#/components/responses/Problem413'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
  /api/v1/assessments/{id}/:
    get:
      operationId: assessments_retrieve
      description: While `state` is queued or running, ask again after the seconds
        in `Retry-After`.
      summary: Get an assessment with its cases and reports
      parameters:
      - in: path
        name: id
        schema:
          type: integer
          minimum: 1
          example: 1
        required: true
      tags:
      - assessments
      security:
      - token:
        - read
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Assessment'
          description: ''
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '413':
          $ref: '#/components/responses/Problem413'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
  /api/v1/attachments/{id}/:
    get:
      operationId: attachments_retrieve
      description: Add and list them at their application.
      summary: Get a file's name, size and checksum
      parameters:
      - in: path
        name: id
        schema:
          type: integer
          minimum: 1
          example: 1
        required: true
      tags:
      - attachments
      security:
      - token:
        - read
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Attachment'
          description: ''
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '413':
          $ref: '#/components/responses/Problem413'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
  /api/v1/attachments/{id}/content/:
    get:
      operationId: attachments_content
      description: Add and list them at their application.
      summary: Download an attached file
      parameters:
      - in: path
        name: id
        schema:
          type: integer
          minimum: 1
          example: 1
        required: true
      tags:
      - attachments
      security:
      - token:
        - read
      responses:
        '200':
          content:
            '*/*':
              schema:
                type: string
                format: binary
          description: ''
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '413':
          $ref: '#/components/responses/Problem413'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
  /api/v1/calculations/:
    post:
      operationId: calculations_create
      description: Queues it. Poll the address in `Location`.
      summary: Calculate a case without an application
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
          pattern: ^[!-~]{1,255}$
        description: A repeat within 7 days gets the first answer again, and changes
          nothing.
      tags:
      - calculations
      requestBody:
        content:
          application/json:
            schema:
              oneOf:
              - $ref: '#/components/schemas/EngineRippleCase'
              - $ref: '#/components/schemas/EngineCapacityCase'
              - $ref: '#/components/schemas/EngineInterferenceCase'
            examples:
              Ripple control:
                value:
                  kind: ripple
                  rulebook: tor-d3
                  grid:
                    nominal_kv: 20
                    ripple_hz:
                    - 183.33
                  installation:
                    contracted_kva: 400
                    equipment:
                    - type: transformer
                      rated_kva: 400
                      uk_pct: 4.5
                      secondary_kv: 0.4
                      equipment:
                      - type: load
                        power_kw: 300
                        min_power_kw: 75
                        cos_phi: 0.8
                      - type: capacitor_bank
                        steps_kvar:
                        - 40
                        - 40
                        - 40
                        - 40
                        detuning_pct: 7
                        switching: sequential
              Grid capacity:
                value:
                  kind: capacity
                  grid:
                    nominal_kv: 20
                    short_circuit_mva: 120
                  installation:
                    contracted_kva: 400
                    equipment:
                    - type: transformer
                      rated_kva: 400
                      uk_pct: 4.5
                      secondary_kv: 0.4
                      equipment:
                      - type: load
                        power_kw: 300
                        min_power_kw: 75
                        cos_phi: 0.8
                      - type: capacitor_bank
                        steps_kvar:
                        - 40
                        - 40
                        - 40
                        - 40
                        detuning_pct: 7
                        switching: sequential
              Induced voltages:
                value:
                  kind: interference
                  target:
                    type: telecom
                  sources:
                  - type: overhead_line
                    frequency_hz: 50
                    neutral: low_impedance
                    sections:
                    - start_distance_m: 100
                      end_distance_m: 250
                      length_km: 1.2
                    fault:
                      current_ka: 8
                      duration_s: 0.2
      security:
      - token:
        - calculate
      responses:
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Calculation'
          description: ''
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '413':
          $ref: '#/components/responses/Problem413'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
        '409':
          $ref: '#/components/responses/Problem409'
        '411':
          $ref: '#/components/responses/Problem411'
        '412':
          $ref: '#/components/responses/Problem412'
        '415':
          $ref: '#/components/responses/Problem415'
        '422':
          $ref: '#/components/responses/Problem422'
        '428':
          $ref: '#/components/responses/Problem428'
  /api/v1/calculations/{id}/:
    get:
      operationId: calculations_retrieve
      description: While `state` is queued or running, ask again after the seconds
        in `Retry-After`.
      summary: Get the state and the report of a calculation
      parameters:
      - in: path
        name: id
        schema:
          type: integer
          minimum: 1
          example: 1
        required: true
      tags:
      - calculations
      security:
      - token:
        - calculate
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Calculation'
          description: ''
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '413':
          $ref: '#/components/responses/Problem413'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
  /api/v1/changed-plants/{id}/:
    get:
      operationId: changed_plants_retrieve
      description: While `state` is queued or running, ask again after the seconds
        in `Retry-After`.
      summary: Get the assessment of a plant with its required changes
      parameters:
      - in: path
        name: id
        schema:
          type: integer
          minimum: 1
          example: 1
        required: true
      tags:
      - changed-plants
      security:
      - token:
        - read
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ChangedPlant'
          description: ''
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '413':
          $ref: '#/components/responses/Problem413'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
  /api/v1/companies/:
    get:
      operationId: companies_list
      description: The installers. A company's token sees its own.
      summary: List installing companies
      parameters:
      - in: query
        name: cursor
        schema:
          type: string
          minLength: 1
          pattern: ^[0-9]{1,18}$
        description: From the page before.
      - in: query
        name: limit
        schema:
          type: integer
          maximum: 200
          minimum: 1
          default: 50
      tags:
      - companies
      security:
      - token:
        - read
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PaginatedCompanyList'
          description: ''
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '410':
          $ref: '#/components/responses/Problem410'
        '413':
          $ref: '#/components/responses/Problem413'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
  /api/v1/companies/{id}/:
    get:
      operationId: companies_retrieve
      description: The installers. A company's token sees its own.
      summary: Get an installing company
      parameters:
      - in: path
        name: id
        schema:
          type: integer
          minimum: 1
          example: 1
        required: true
      tags:
      - companies
      security:
      - token:
        - read
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Company'
          description: ''
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '413':
          $ref: '#/components/responses/Problem413'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
  /api/v1/connection-points/:
    get:
      operationId: connection_points_list
      description: A company's token sees the open ones, and those of its applications.
      summary: List connection points
      parameters:
      - in: query
        name: cursor
        schema:
          type: string
          minLength: 1
          pattern: ^[0-9]{1,18}$
        description: From the page before.
      - in: query
        name: limit
        schema:
          type: integer
          maximum: 200
          minimum: 1
          default: 50
      - in: query
        name: supply_area_id
        schema:
          type: integer
          maximum: 9007199254740991
          minimum: 1
          format: int64
      tags:
      - connection-points
      security:
      - token:
        - read
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PaginatedConnectionPointList'
          description: ''
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '410':
          $ref: '#/components/responses/Problem410'
        '413':
          $ref: '#/components/responses/Problem413'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
  /api/v1/connection-points/{id}/:
    get:
      operationId: connection_points_retrieve
      description: A company's token sees the open ones, and those of its applications.
      summary: Get a connection point
      parameters:
      - in: path
        name: id
        schema:
          type: integer
          minimum: 1
          example: 1
        required: true
      tags:
      - connection-points
      security:
      - token:
        - read
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ConnectionPoint'
          description: ''
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '413':
          $ref: '#/components/responses/Problem413'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
  /api/v1/connection-points/{id}/hosting-capacity/:
    get:
      operationId: connection_points_hosting_capacity
      description: Every approval so far counts. After a 202, ask again after the
        seconds in `Retry-After`.
      summary: Get what could still be connected at a connection point
      parameters:
      - in: path
        name: id
        schema:
          type: integer
          minimum: 1
          example: 1
        required: true
      tags:
      - connection-points
      security:
      - token:
        - read
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/HostingCapacity'
          description: ''
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/HostingCapacityPending'
          description: ''
        '409':
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
          description: '`study_off`, `no_feed`, `calculation_failed`'
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '413':
          $ref: '#/components/responses/Problem413'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
  /api/v1/customers/:
    get:
      operationId: customers_list
      description: Whose installation it is. A company's token sees those that its
        company has entered.
      summary: List customers
      parameters:
      - in: query
        name: changed_since
        schema:
          type: string
          format: date-time
        description: Added or changed. To miss nothing, follow the events.
      - in: query
        name: cursor
        schema:
          type: string
          minLength: 1
          pattern: ^[0-9]{1,18}$
        description: From the page before.
      - in: query
        name: external_id
        schema:
          type: string
          minLength: 1
          maxLength: 100
      - in: query
        name: limit
        schema:
          type: integer
          maximum: 200
          minimum: 1
          default: 50
      tags:
      - customers
      security:
      - token:
        - read
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PaginatedCustomerList'
          description: ''
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '410':
          $ref: '#/components/responses/Problem410'
        '413':
          $ref: '#/components/responses/Problem413'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
    post:
      operationId: customers_create
      description: Whose installation it is. A company's token sees those that its
        company has entered.
      summary: Add a customer
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
          pattern: ^[!-~]{1,255}$
        description: A repeat within 7 days gets the first answer again, and changes
          nothing.
      tags:
      - customers
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/KeyedCustomerInputRequest'
            examples:
              A customer:
                value:
                  external_id: K-18
                  name: Demo Timber Ltd
                  street: 1 Demo Street
                  postcode: '1000'
                  city: Demo Town
                  email: office@demo.example
        required: true
      security:
      - token:
        - write
      responses:
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Customer'
          description: ''
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '413':
          $ref: '#/components/responses/Problem413'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
        '409':
          $ref: '#/components/responses/Problem409'
        '411':
          $ref: '#/components/responses/Problem411'
        '412':
          $ref: '#/components/responses/Problem412'
        '415':
          $ref: '#/components/responses/Problem415'
        '422':
          $ref: '#/components/responses/Problem422'
        '428':
          $ref: '#/components/responses/Problem428'
  /api/v1/customers/{id}/:
    get:
      operationId: customers_retrieve
      description: Whose installation it is. A company's token sees those that its
        company has entered.
      summary: Get a customer
      parameters:
      - in: path
        name: id
        schema:
          type: integer
          minimum: 1
          example: 1
        required: true
      tags:
      - customers
      security:
      - token:
        - read
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Customer'
          description: ''
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '413':
          $ref: '#/components/responses/Problem413'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
    patch:
      operationId: customers_partial_update
      description: An undecided application on it gets a new revision. A decided one
        stays as it was decided.
      summary: Correct some fields of a customer
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The ETag that you have read. If it no longer fits, nothing changes.
        required: true
      - in: path
        name: id
        schema:
          type: integer
          minimum: 1
          example: 1
        required: true
      tags:
      - customers
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/PatchedKeyedCustomerInputRequest'
            examples:
              A move:
                value:
                  street: 2 Demo Street
      security:
      - token:
        - write
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Customer'
          description: ''
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '413':
          $ref: '#/components/responses/Problem413'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
        '409':
          $ref: '#/components/responses/Problem409'
        '411':
          $ref: '#/components/responses/Problem411'
        '412':
          $ref: '#/components/responses/Problem412'
        '415':
          $ref: '#/components/responses/Problem415'
        '422':
          $ref: '#/components/responses/Problem422'
        '428':
          $ref: '#/components/responses/Problem428'
  /api/v1/customers/external/{external_id}/:
    get:
      operationId: customers_look_up
      description: Whose installation it is. A company's token sees those that its
        company has entered.
      summary: Find a customer by your own key
      parameters:
      - in: path
        name: external_id
        schema:
          type: string
          minLength: 1
          maxLength: 100
        required: true
      tags:
      - customers
      security:
      - token:
        - read
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Customer'
          description: ''
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '413':
          $ref: '#/components/responses/Problem413'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
    put:
      operationId: customers_upsert
      description: A body from GET may come back. A repeat of the last PUT changes
        nothing without If-Match.
      summary: Add or correct a customer under your own key
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The ETag that you have read. If it no longer fits, nothing changes.
      - in: path
        name: external_id
        schema:
          type: string
          minLength: 1
          maxLength: 100
        required: true
      tags:
      - customers
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/CustomerInputRequest'
            examples:
              A customer:
                value:
                  name: Demo Timber Ltd
                  street: 1 Demo Street
                  postcode: '1000'
                  city: Demo Town
        required: true
      security:
      - token:
        - write
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Customer'
          description: ''
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Customer'
          description: ''
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '413':
          $ref: '#/components/responses/Problem413'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
        '409':
          $ref: '#/components/responses/Problem409'
        '411':
          $ref: '#/components/responses/Problem411'
        '412':
          $ref: '#/components/responses/Problem412'
        '415':
          $ref: '#/components/responses/Problem415'
        '422':
          $ref: '#/components/responses/Problem422'
        '428':
          $ref: '#/components/responses/Problem428'
  /api/v1/device-types/:
    get:
      operationId: device_types_list
      description: Those that an engineer has accepted. An element of such a type
        raises no question about its data.
      summary: List the accepted device types
      parameters:
      - in: query
        name: cursor
        schema:
          type: string
          minLength: 1
          pattern: ^[0-9]{1,18}$
        description: From the page before.
      - in: query
        name: limit
        schema:
          type: integer
          maximum: 200
          minimum: 1
          default: 50
      tags:
      - device-types
      security:
      - token:
        - read
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PaginatedDeviceTypeList'
          description: ''
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '410':
          $ref: '#/components/responses/Problem410'
        '413':
          $ref: '#/components/responses/Problem413'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
  /api/v1/device-types/{id}/:
    get:
      operationId: device_types_retrieve
      description: Those that an engineer has accepted. An element of such a type
        raises no question about its data.
      summary: Get an accepted device type
      parameters:
      - in: path
        name: id
        schema:
          type: integer
          minimum: 1
          example: 1
        required: true
      tags:
      - device-types
      security:
      - token:
        - read
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/DeviceType'
          description: ''
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '413':
          $ref: '#/components/responses/Problem413'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
  /api/v1/engineers/:
    get:
      operationId: engineers_list
      description: Those whose accounts are active. Only the operator's tokens see
        them.
      summary: List the engineers to whom a case can be assigned
      parameters:
      - in: query
        name: cursor
        schema:
          type: string
          minLength: 1
          pattern: ^[0-9]{1,18}$
        description: From the page before.
      - in: query
        name: limit
        schema:
          type: integer
          maximum: 200
          minimum: 1
          default: 50
      tags:
      - engineers
      security:
      - token:
        - read
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PaginatedEngineerList'
          description: ''
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '410':
          $ref: '#/components/responses/Problem410'
        '413':
          $ref: '#/components/responses/Problem413'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
  /api/v1/engineers/{id}/:
    get:
      operationId: engineers_retrieve
      description: Those whose accounts are active. Only the operator's tokens see
        them.
      summary: Get an engineer's name and address
      parameters:
      - in: path
        name: id
        schema:
          type: integer
          minimum: 1
          example: 1
        required: true
      tags:
      - engineers
      security:
      - token:
        - read
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Engineer'
          description: ''
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '413':
          $ref: '#/components/responses/Problem413'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
  /api/v1/events/:
    get:
      operationId: events_list
      description: 'Keep `cursor` and ask with it again: each event then comes exactly
        once.'
      summary: Follow the events of all applications and customers
      parameters:
      - in: query
        name: application_id
        schema:
          type: integer
          maximum: 9007199254740991
          minimum: 1
          format: int64
      - in: query
        name: cursor
        schema:
          type: string
          minLength: 1
          pattern: ^[0-9]{1,18}$
        description: From the page before.
      - in: query
        name: include
        schema:
          enum:
          - customers
          type: string
          x-spec-enum-id: 0391d3b9c03b3c09
          minLength: 1
        description: Adds the events `customer_changed`, which have no application.
          Naming that kind does too.
      - in: query
        name: kind
        schema:
          type: array
          items:
            enum:
            - submitted
            - revised
            - assessed
            - attached
            - message
            - note
            - assigned
            - allowance
            - information_requested
            - answered
            - proposed
            - returned
            - decided
            - letter_issued
            - mail
            - withdrawn
            - measured
            - closed
            - reopened
            - erased
            - corrected
            - justified
            - condition_chosen
            - condition_dropped
            - assessment_failed
            - letter_failed
            - signed_together
            - customer_changed
            type: string
            x-spec-enum-id: 6f315d2e63755a14
        description: Repeat it, or separate values with commas, to get those with
          any of them.
      - in: query
        name: limit
        schema:
          type: integer
          maximum: 200
          minimum: 1
          default: 50
      tags:
      - events
      security:
      - token:
        - read
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PaginatedEventList'
          description: ''
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '410':
          $ref: '#/components/responses/Problem410'
        '413':
          $ref: '#/components/responses/Problem413'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
  /api/v1/installations/:
    get:
      operationId: installations_list
      description: A customer's site. Its equipment is in the revisions of its applications.
      summary: List customers' sites
      parameters:
      - in: query
        name: changed_since
        schema:
          type: string
          format: date-time
        description: Added or changed. To miss nothing, follow the events.
      - in: query
        name: cursor
        schema:
          type: string
          minLength: 1
          pattern: ^[0-9]{1,18}$
        description: From the page before.
      - in: query
        name: customer_id
        schema:
          type: integer
          maximum: 9007199254740991
          minimum: 1
          format: int64
      - in: query
        name: external_id
        schema:
          type: string
          minLength: 1
          maxLength: 100
      - in: query
        name: limit
        schema:
          type: integer
          maximum: 200
          minimum: 1
          default: 50
      tags:
      - installations
      security:
      - token:
        - read
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PaginatedInstallationList'
          description: ''
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '410':
          $ref: '#/components/responses/Problem410'
        '413':
          $ref: '#/components/responses/Problem413'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
    post:
      operationId: installations_create
      description: A customer's site. Its equipment is in the revisions of its applications.
      summary: Add a site to a customer
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
          pattern: ^[!-~]{1,255}$
        description: A repeat within 7 days gets the first answer again, and changes
          nothing.
      tags:
      - installations
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/KeyedSiteInputRequest'
            examples:
              A site:
                value:
                  customer_id: 1
                  name: Demo sawmill
                  street: 1 Demo Street
                  postcode: '1000'
                  city: Demo Town
        required: true
      security:
      - token:
        - write
      responses:
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Installation'
          description: ''
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '413':
          $ref: '#/components/responses/Problem413'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
        '409':
          $ref: '#/components/responses/Problem409'
        '411':
          $ref: '#/components/responses/Problem411'
        '412':
          $ref: '#/components/responses/Problem412'
        '415':
          $ref: '#/components/responses/Problem415'
        '422':
          $ref: '#/components/responses/Problem422'
        '428':
          $ref: '#/components/responses/Problem428'
  /api/v1/installations/{id}/:
    get:
      operationId: installations_retrieve
      description: A customer's site. Its equipment is in the revisions of its applications.
      summary: Get a site
      parameters:
      - in: path
        name: id
        schema:
          type: integer
          minimum: 1
          example: 1
        required: true
      tags:
      - installations
      security:
      - token:
        - read
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Installation'
          description: ''
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '413':
          $ref: '#/components/responses/Problem413'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
    patch:
      operationId: installations_partial_update
      description: An undecided application on it gets a new revision. A decided one
        stays as it was decided.
      summary: Correct some fields of a site
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The ETag that you have read. If it no longer fits, nothing changes.
        required: true
      - in: path
        name: id
        schema:
          type: integer
          minimum: 1
          example: 1
        required: true
      tags:
      - installations
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/PatchedKeyedAddressInputRequest'
      security:
      - token:
        - write
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Installation'
          description: ''
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '413':
          $ref: '#/components/responses/Problem413'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
        '409':
          $ref: '#/components/responses/Problem409'
        '411':
          $ref: '#/components/responses/Problem411'
        '412':
          $ref: '#/components/responses/Problem412'
        '415':
          $ref: '#/components/responses/Problem415'
        '422':
          $ref: '#/components/responses/Problem422'
        '428':
          $ref: '#/components/responses/Problem428'
  /api/v1/installations/external/{external_id}/:
    get:
      operationId: installations_look_up
      description: A customer's site. Its equipment is in the revisions of its applications.
      summary: Find a site by your own key
      parameters:
      - in: path
        name: external_id
        schema:
          type: string
          minLength: 1
          maxLength: 100
        required: true
      tags:
      - installations
      security:
      - token:
        - read
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Installation'
          description: ''
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '413':
          $ref: '#/components/responses/Problem413'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
    put:
      operationId: installations_upsert
      description: A body from GET may come back. A repeat of the last PUT changes
        nothing without If-Match.
      summary: Add or correct a site under your own key
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The ETag that you have read. If it no longer fits, nothing changes.
      - in: path
        name: external_id
        schema:
          type: string
          minLength: 1
          maxLength: 100
        required: true
      tags:
      - installations
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/SiteInputRequest'
            examples:
              A site:
                value:
                  customer_id: 1
                  name: Demo sawmill
                  street: 1 Demo Street
                  postcode: '1000'
                  city: Demo Town
        required: true
      security:
      - token:
        - write
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Installation'
          description: ''
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Installation'
          description: ''
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '413':
          $ref: '#/components/responses/Problem413'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
        '409':
          $ref: '#/components/responses/Problem409'
        '411':
          $ref: '#/components/responses/Problem411'
        '412':
          $ref: '#/components/responses/Problem412'
        '415':
          $ref: '#/components/responses/Problem415'
        '422':
          $ref: '#/components/responses/Problem422'
        '428':
          $ref: '#/components/responses/Problem428'
  /api/v1/letters/:
    get:
      operationId: letters_list
      description: Those that have been issued. A letter never changes; only its `standing`
        does.
      summary: List the letters that have been issued
      parameters:
      - in: query
        name: application_id
        schema:
          type: integer
          maximum: 9007199254740991
          minimum: 1
          format: int64
      - in: query
        name: cursor
        schema:
          type: string
          minLength: 1
          pattern: ^[0-9]{1,18}$
        description: From the page before.
      - in: query
        name: limit
        schema:
          type: integer
          maximum: 200
          minimum: 1
          default: 50
      tags:
      - letters
      security:
      - token:
        - read
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PaginatedLetterList'
          description: ''
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '410':
          $ref: '#/components/responses/Problem410'
        '413':
          $ref: '#/components/responses/Problem413'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
  /api/v1/letters/{id}/:
    get:
      operationId: letters_retrieve
      description: Those that have been issued. A letter never changes; only its `standing`
        does.
      summary: Get what a letter says, and whether it still stands
      parameters:
      - in: path
        name: id
        schema:
          type: integer
          minimum: 1
          example: 1
        required: true
      tags:
      - letters
      security:
      - token:
        - read
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Letter'
          description: ''
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '413':
          $ref: '#/components/responses/Problem413'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
  /api/v1/letters/{id}/pdf/:
    get:
      operationId: letters_pdf
      description: Those that have been issued. A letter never changes; only its `standing`
        does.
      summary: Download a letter as PDF
      parameters:
      - in: path
        name: id
        schema:
          type: integer
          minimum: 1
          example: 1
        required: true
      tags:
      - letters
      security:
      - token:
        - read
      responses:
        '200':
          content:
            application/pdf:
              schema:
                type: string
                format: binary
          description: ''
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '413':
          $ref: '#/components/responses/Problem413'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
  /api/v1/networks/:
    get:
      operationId: networks_list
      description: The versions of each supply area's network. Only the operator's
        tokens reach them.
      summary: List uploaded network files
      parameters:
      - in: query
        name: cursor
        schema:
          type: string
          minLength: 1
          pattern: ^[0-9]{1,18}$
        description: From the page before.
      - in: query
        name: limit
        schema:
          type: integer
          maximum: 200
          minimum: 1
          default: 50
      - in: query
        name: supply_area_id
        schema:
          type: integer
          maximum: 9007199254740991
          minimum: 1
          format: int64
      tags:
      - networks
      security:
      - token:
        - read
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PaginatedNetworkBriefList'
          description: ''
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '410':
          $ref: '#/components/responses/Problem410'
        '413':
          $ref: '#/components/responses/Problem413'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
    post:
      operationId: networks_create
      description: Queues the file to be read. Poll the address in `Location`. No
        assessment uses it before `use/`.
      summary: Upload a network file for a supply area
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
          pattern: ^[!-~]{1,255}$
        description: A repeat within 7 days gets the first answer again, and changes
          nothing.
      tags:
      - networks
      requestBody:
        content:
          multipart/form-data:
            schema:
              $ref: '#/components/schemas/NetworkInputRequest'
        required: true
      security:
      - token:
        - write
      responses:
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Network'
          description: ''
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '413':
          $ref: '#/components/responses/Problem413'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
        '409':
          $ref: '#/components/responses/Problem409'
        '411':
          $ref: '#/components/responses/Problem411'
        '412':
          $ref: '#/components/responses/Problem412'
        '415':
          $ref: '#/components/responses/Problem415'
        '422':
          $ref: '#/components/responses/Problem422'
        '428':
          $ref: '#/components/responses/Problem428'
  /api/v1/networks/{id}/:
    get:
      operationId: networks_retrieve
      description: While `state` is queued or running, ask again after the seconds
        in `Retry-After`.
      summary: Get what was read from a network file
      parameters:
      - in: path
        name: id
        schema:
          type: integer
          minimum: 1
          example: 1
        required: true
      tags:
      - networks
      security:
      - token:
        - read
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Network'
          description: ''
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '413':
          $ref: '#/components/responses/Problem413'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
  /api/v1/networks/{id}/use/:
    post:
      operationId: networks_use
      description: The assessments at the area's attached points become stale. An
        earlier version can be used too.
      summary: Put a network to use in its supply area
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
          pattern: ^[!-~]{1,255}$
        description: A repeat within 7 days gets the first answer again, and changes
          nothing.
      - in: header
        name: If-Match
        schema:
          type: string
        description: The ETag that you have read. If it no longer fits, nothing changes.
      - in: path
        name: id
        schema:
          type: integer
          minimum: 1
          example: 1
        required: true
      tags:
      - networks
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/OperationInputRequest'
      security:
      - token:
        - decide
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Network'
          description: ''
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '413':
          $ref: '#/components/responses/Problem413'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
        '409':
          $ref: '#/components/responses/Problem409'
        '411':
          $ref: '#/components/responses/Problem411'
        '412':
          $ref: '#/components/responses/Problem412'
        '415':
          $ref: '#/components/responses/Problem415'
        '422':
          $ref: '#/components/responses/Problem422'
        '428':
          $ref: '#/components/responses/Problem428'
  /api/v1/supply-areas/:
    get:
      operationId: supply_areas_list
      description: The grid that one ripple-control transmitter serves.
      summary: List supply areas
      parameters:
      - in: query
        name: cursor
        schema:
          type: string
          minLength: 1
          pattern: ^[0-9]{1,18}$
        description: From the page before.
      - in: query
        name: limit
        schema:
          type: integer
          maximum: 200
          minimum: 1
          default: 50
      tags:
      - supply-areas
      security:
      - token:
        - read
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PaginatedSupplyAreaList'
          description: ''
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '410':
          $ref: '#/components/responses/Problem410'
        '413':
          $ref: '#/components/responses/Problem413'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
  /api/v1/supply-areas/{id}/:
    get:
      operationId: supply_areas_retrieve
      description: The grid that one ripple-control transmitter serves.
      summary: Get a supply area
      parameters:
      - in: path
        name: id
        schema:
          type: integer
          minimum: 1
          example: 1
        required: true
      tags:
      - supply-areas
      security:
      - token:
        - read
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/SupplyArea'
          description: ''
        '400':
          $ref: '#/components/responses/Problem400'
        '401':
          $ref: '#/components/responses/Problem401'
        '403':
          $ref: '#/components/responses/Problem403'
        '404':
          $ref: '#/components/responses/Problem404'
        '413':
          $ref: '#/components/responses/Problem413'
        '429':
          $ref: '#/components/responses/Problem429'
        '503':
          $ref: '#/components/responses/Problem503'
components:
  schemas:
    Application:
      type: object
      properties:
        id:
          type: integer
        external_id:
          type:
          - string
          - 'null'
          readOnly: true
          description: Your own key. The other side has its own.
        reference:
          type: string
        status:
          enum:
          - submitted
          - information_requested
          - awaiting_signature
          - approved
          - approved_with_conditions
          - rejected
          - withdrawn
          - revoked
          - closed
          type: string
          x-spec-enum-id: 02d2f0379d7c3a09
        version:
          type: integer
        actions:
          type: array
          items:
            type: string
          readOnly: true
          description: Those that its status allows this token's user.
        language:
          enum:
          - en
          - de
          - cs
          type: string
          x-spec-enum-id: bba47e4abaf5c469
        company_id:
          type:
          - integer
          - 'null'
        customer:
          $ref: '#/components/schemas/ApplicationCustomer'
        installation:
          $ref: '#/components/schemas/ApplicationInstallation'
        corrected:
          oneOf:
          - $ref: '#/components/schemas/Corrected'
          - type: 'null'
          readOnly: true
          description: Details that were corrected since the signature, or null.
        connection_point_id:
          type:
          - integer
          - 'null'
        lacks_point:
          type: boolean
          readOnly: true
          description: Nothing is assessed until a revision gives `connection_point_id`.
        assessment_id:
          type: integer
          description: The latest. A decision must name it.
        verdict:
          enum:
          - pass
          - review
          - fail
          - null
          type:
          - string
          - 'null'
          x-spec-enum-id: 6146b56d0be1dac2
          description: Null until the calculation is done.
        stale:
          type:
          - boolean
          - 'null'
          description: It must be assessed again before a decision. False once decided;
            null for a company.
        changed_plant_id:
          type:
          - integer
          - 'null'
          description: The one that is chosen as a condition. Null for a company's
            token.
        assignee:
          oneOf:
          - $ref: '#/components/schemas/Engineer'
          - type: 'null'
          description: Null for a company's token.
        due_on:
          type:
          - string
          - 'null'
          format: date
          description: Null once decided, and for a company's token.
        submitted_at:
          type: string
          format: date-time
        changed_at:
          type: string
          format: date-time
        decided_on:
          type:
          - string
          - 'null'
          format: date
        approval_stands:
          type: boolean
          description: Approved, and neither replaced, revoked nor given up.
        has_expired:
          type: boolean
        valid_until:
          type:
          - string
          - 'null'
          format: date
        commissioned_on:
          type:
          - string
          - 'null'
          format: date
        description:
          oneOf:
          - $ref: '#/components/schemas/EngineInstallation'
          - type: 'null'
        interference:
          oneOf:
          - $ref: '#/components/schemas/EngineInterferenceCase'
          - type: 'null'
      required:
      - actions
      - approval_stands
      - assessment_id
      - assignee
      - changed_at
      - changed_plant_id
      - commissioned_on
      - company_id
      - connection_point_id
      - corrected
      - customer
      - decided_on
      - description
      - due_on
      - external_id
      - has_expired
      - id
      - installation
      - interference
      - lacks_point
      - language
      - reference
      - stale
      - status
      - submitted_at
      - valid_until
      - verdict
      - version
    ApplicationBrief:
      type: object
      properties:
        id:
          type: integer
        external_id:
          type:
          - string
          - 'null'
          readOnly: true
          description: Your own key. The other side has its own.
        reference:
          type: string
        status:
          enum:
          - submitted
          - information_requested
          - awaiting_signature
          - approved
          - approved_with_conditions
          - rejected
          - withdrawn
          - revoked
          - closed
          type: string
          x-spec-enum-id: 02d2f0379d7c3a09
        version:
          type: integer
        actions:
          type: array
          items:
            type: string
          readOnly: true
          description: Those that its status allows this token's user.
        language:
          enum:
          - en
          - de
          - cs
          type: string
          x-spec-enum-id: bba47e4abaf5c469
        company_id:
          type:
          - integer
          - 'null'
        customer:
          $ref: '#/components/schemas/ApplicationCustomer'
        installation:
          $ref: '#/components/schemas/ApplicationInstallation'
        corrected:
          oneOf:
          - $ref: '#/components/schemas/Corrected'
          - type: 'null'
          readOnly: true
          description: Details that were corrected since the signature, or null.
        connection_point_id:
          type:
          - integer
          - 'null'
        lacks_point:
          type: boolean
          readOnly: true
          description: Nothing is assessed until a revision gives `connection_point_id`.
        assessment_id:
          type: integer
          description: The latest. A decision must name it.
        verdict:
          enum:
          - pass
          - review
          - fail
          - null
          type:
          - string
          - 'null'
          x-spec-enum-id: 6146b56d0be1dac2
          description: Null until the calculation is done.
        stale:
          type:
          - boolean
          - 'null'
          description: It must be assessed again before a decision. False once decided;
            null for a company.
        changed_plant_id:
          type:
          - integer
          - 'null'
          description: The one that is chosen as a condition. Null for a company's
            token.
        assignee:
          oneOf:
          - $ref: '#/components/schemas/Engineer'
          - type: 'null'
          description: Null for a company's token.
        due_on:
          type:
          - string
          - 'null'
          format: date
          description: Null once decided, and for a company's token.
        submitted_at:
          type: string
          format: date-time
        changed_at:
          type: string
          format: date-time
        decided_on:
          type:
          - string
          - 'null'
          format: date
        approval_stands:
          type: boolean
          description: Approved, and neither replaced, revoked nor given up.
        has_expired:
          type: boolean
        valid_until:
          type:
          - string
          - 'null'
          format: date
        commissioned_on:
          type:
          - string
          - 'null'
          format: date
      required:
      - actions
      - approval_stands
      - assessment_id
      - assignee
      - changed_at
      - changed_plant_id
      - commissioned_on
      - company_id
      - connection_point_id
      - corrected
      - customer
      - decided_on
      - due_on
      - external_id
      - has_expired
      - id
      - installation
      - lacks_point
      - language
      - reference
      - stale
      - status
      - submitted_at
      - valid_until
      - verdict
      - version
    ApplicationCustomer:
      type: object
      description: Name and address are those of the latest revision. The rest is
        null unless the record is your own.
      properties:
        id:
          type:
          - integer
          - 'null'
        external_id:
          type:
          - string
          - 'null'
          readOnly: true
          description: Your own key. The other side has its own.
        name:
          type: string
        street:
          type: string
        postcode:
          type: string
        city:
          type: string
        company_id:
          type:
          - integer
          - 'null'
          description: Null for the operator's own.
        contact_name:
          type:
          - string
          - 'null'
        email:
          type:
          - string
          - 'null'
        phone:
          type:
          - string
          - 'null'
        changed_at:
          type:
          - string
          - 'null'
          format: date-time
        erased_at:
          type:
          - string
          - 'null'
          format: date-time
      required:
      - changed_at
      - city
      - company_id
      - contact_name
      - email
      - erased_at
      - external_id
      - id
      - name
      - phone
      - postcode
      - street
    ApplicationInputRequest:
      type: object
      description: |-
        Give `installation_id`, or `installation` with `customer` or `customer_id`.

        A customer or installation with a known `external_id` is updated. One without is matched by its details
        for a new application, and is a correction for a stored one.
      properties:
        connection_point_id:
          type:
          - integer
          - 'null'
          maximum: 9007199254740991
          minimum: 1
          format: int64
          description: Needed with `description`. Null leaves it to the operator,
            and keeps one that is set.
        description:
          oneOf:
          - $ref: '#/components/schemas/EngineInstallation'
          - type: 'null'
        interference:
          oneOf:
          - $ref: '#/components/schemas/EngineInterferenceCase'
          - type: 'null'
        customer_id:
          type: integer
          maximum: 9007199254740991
          minimum: 1
          format: int64
        customer:
          $ref: '#/components/schemas/KeyedCustomerInputRequest'
        installation_id:
          type: integer
          maximum: 9007199254740991
          minimum: 1
          format: int64
        installation:
          $ref: '#/components/schemas/KeyedAddressInputRequest'
        company_id:
          type:
          - integer
          - 'null'
          maximum: 9007199254740991
          minimum: 1
          format: int64
          description: 'For the operator: the installer who may then see it.'
        language:
          enum:
          - en
          - de
          - cs
          type: string
          x-spec-enum-id: bba47e4abaf5c469
          description: Of the letter.
    ApplicationInstallation:
      type: object
      description: Name and address are those of the latest revision. The rest is
        null unless the record is your own.
      properties:
        id:
          type:
          - integer
          - 'null'
        external_id:
          type:
          - string
          - 'null'
          readOnly: true
          description: Your own key. The other side has its own.
        name:
          type: string
        street:
          type: string
        postcode:
          type: string
        city:
          type: string
        customer_id:
          type:
          - integer
          - 'null'
        connection_point_id:
          type:
          - integer
          - 'null'
          description: From an import.
        contracted_kva:
          type:
          - number
          - 'null'
          format: double
          description: From an import.
        connected_on:
          type:
          - string
          - 'null'
          format: date
          description: From an import.
        changed_at:
          type:
          - string
          - 'null'
          format: date-time
      required:
      - changed_at
      - city
      - connected_on
      - connection_point_id
      - contracted_kva
      - customer_id
      - external_id
      - id
      - name
      - postcode
      - street
    Assessment:
      type: object
      properties:
        ripple:
          oneOf:
          - $ref: '#/components/schemas/Study'
          - type: 'null'
          readOnly: true
        capacity:
          oneOf:
          - $ref: '#/components/schemas/Study'
          - type: 'null'
          readOnly: true
        interference:
          oneOf:
          - $ref: '#/components/schemas/Study'
          - type: 'null'
          readOnly: true
        id:
          type: integer
        state:
          enum:
          - queued
          - running
          - done
          - failed
          type: string
          x-spec-enum-id: edea750ce1b1fa81
        verdict:
          enum:
          - pass
          - review
          - fail
          - null
          type:
          - string
          - 'null'
          x-spec-enum-id: 6146b56d0be1dac2
          description: Null until the calculation is done.
        error:
          type: string
          readOnly: true
          description: Empty unless it failed. Only the operator reads the cause.
        engine_version:
          type: string
        created_at:
          type: string
          format: date-time
        finished_at:
          type:
          - string
          - 'null'
          format: date-time
        lacks_point:
          type: boolean
          description: It stays queued for good. The revision that sets the point
            gets an assessment of its own.
        application_id:
          type: integer
        revision:
          type: integer
      required:
      - application_id
      - capacity
      - created_at
      - engine_version
      - error
      - finished_at
      - id
      - interference
      - lacks_point
      - revision
      - ripple
      - state
      - verdict
    AssessmentBrief:
      type: object
      properties:
        id:
          type: integer
        state:
          enum:
          - queued
          - running
          - done
          - failed
          type: string
          x-spec-enum-id: edea750ce1b1fa81
        verdict:
          enum:
          - pass
          - review
          - fail
          - null
          type:
          - string
          - 'null'
          x-spec-enum-id: 6146b56d0be1dac2
          description: Null until the calculation is done.
        error:
          type: string
          readOnly: true
          description: Empty unless it failed. Only the operator reads the cause.
        engine_version:
          type: string
        created_at:
          type: string
          format: date-time
        finished_at:
          type:
          - string
          - 'null'
          format: date-time
        lacks_point:
          type: boolean
          description: It stays queued for good. The revision that sets the point
            gets an assessment of its own.
        application_id:
          type: integer
        revision:
          type: integer
      required:
      - application_id
      - created_at
      - engine_version
      - error
      - finished_at
      - id
      - lacks_point
      - revision
      - state
      - verdict
    AssignmentInputRequest:
      type: object
      description: What is left out stays as it is.
      properties:
        assignee_id:
          type:
          - integer
          - 'null'
          maximum: 9007199254740991
          minimum: 1
          format: int64
          description: One of `engineers/`, or null for nobody.
        due_on:
          type: string
          format: date
          description: Only an undecided application has one.
      additionalProperties: false
    Attachment:
      type: object
      properties:
        id:
          type: integer
        application_id:
          type: integer
        name:
          type: string
        media_type:
          type: string
        size:
          type: integer
        sha256:
          type: string
        uploaded_at:
          type: string
          format: date-time
        content_url:
          type: string
          readOnly: true
      required:
      - application_id
      - content_url
      - id
      - media_type
      - name
      - sha256
      - size
      - uploaded_at
    Calculation:
      type: object
      properties:
        id:
          type: integer
        state:
          enum:
          - queued
          - running
          - done
          - failed
          type: string
          x-spec-enum-id: edea750ce1b1fa81
        verdict:
          enum:
          - pass
          - review
          - fail
          - null
          type:
          - string
          - 'null'
          x-spec-enum-id: 6146b56d0be1dac2
          description: Null until the calculation is done.
        error:
          type: string
          description: Why it failed, or empty.
        engine_version:
          type: string
        created_at:
          type: string
          format: date-time
        finished_at:
          type:
          - string
          - 'null'
          format: date-time
        report:
          oneOf:
          - $ref: '#/components/schemas/EngineReport'
          - type: 'null'
          readOnly: true
      required:
      - created_at
      - engine_version
      - error
      - finished_at
      - id
      - report
      - state
      - verdict
    ChangedPlant:
      type: object
      properties:
        ripple:
          oneOf:
          - $ref: '#/components/schemas/Study'
          - type: 'null'
          readOnly: true
        capacity:
          oneOf:
          - $ref: '#/components/schemas/Study'
          - type: 'null'
          readOnly: true
        interference:
          oneOf:
          - $ref: '#/components/schemas/Study'
          - type: 'null'
          readOnly: true
        id:
          type: integer
        state:
          enum:
          - queued
          - running
          - done
          - failed
          type: string
          x-spec-enum-id: edea750ce1b1fa81
        verdict:
          enum:
          - pass
          - review
          - fail
          - null
          type:
          - string
          - 'null'
          x-spec-enum-id: 6146b56d0be1dac2
          description: Null until the calculation is done.
        error:
          type: string
          readOnly: true
          description: Empty unless it failed. Only the operator reads the cause.
        engine_version:
          type: string
        created_at:
          type: string
          format: date-time
        finished_at:
          type:
          - string
          - 'null'
          format: date-time
        application_id:
          type: integer
        assessment_id:
          type: integer
          description: That of the plant as it was applied for.
        remedy_kinds:
          type: array
          items:
            type: string
          description: The remedies that are carried out in it.
      required:
      - application_id
      - assessment_id
      - capacity
      - created_at
      - engine_version
      - error
      - finished_at
      - id
      - interference
      - remedy_kinds
      - ripple
      - state
      - verdict
    ClosingInputRequest:
      type: object
      description: Refuses unknown fields, since a misspelt one would be ignored without
        a word.
      properties:
        commissioned_on:
          type: string
          format: date
        text:
          type: string
          description: Needed if a value is missed or was not measured.
          maxLength: 10000
      required:
      - commissioned_on
      additionalProperties: false
    Company:
      type: object
      properties:
        id:
          type: integer
        name:
          type: string
        admitted:
          type: boolean
      required:
      - admitted
      - id
      - name
    ConditionInputRequest:
      type: object
      description: Refuses unknown fields, since a misspelt one would be ignored without
        a word.
      properties:
        assessment_id:
          type: integer
          maximum: 9007199254740991
          minimum: 1
          format: int64
          description: The assessment that offers the remedy.
        kind:
          type: string
          minLength: 1
          description: The remedy's `kind` in the report.
          maxLength: 60
      required:
      - assessment_id
      - kind
      additionalProperties: false
    ConnectionPoint:
      type: object
      properties:
        id:
          type: integer
        name:
          type: string
        grid:
          type:
          - object
          - 'null'
          additionalProperties: {}
          readOnly: true
          description: Its part of a case's `grid`. Null for a company's token.
        supply_area_id:
          type: integer
        nominal_kv:
          type: number
          format: double
        is_open:
          type: boolean
      required:
      - grid
      - id
      - is_open
      - name
      - nominal_kv
      - supply_area_id
    Corrected:
      type: object
      properties:
        customer:
          $ref: '#/components/schemas/Details'
        installation:
          $ref: '#/components/schemas/Details'
      required:
      - customer
      - installation
    Customer:
      type: object
      properties:
        id:
          type: integer
        external_id:
          type:
          - string
          - 'null'
          readOnly: true
          description: Your own key. The other side has its own.
        name:
          type: string
        street:
          type: string
        postcode:
          type: string
        city:
          type: string
        company_id:
          type:
          - integer
          - 'null'
          description: Null for the operator's own.
        contact_name:
          type: string
        email:
          type: string
        phone:
          type: string
        changed_at:
          type: string
          format: date-time
        erased_at:
          type:
          - string
          - 'null'
          format: date-time
      required:
      - changed_at
      - city
      - company_id
      - contact_name
      - email
      - erased_at
      - external_id
      - id
      - name
      - phone
      - postcode
      - street
    CustomerInputRequest:
      type: object
      description: A contact field that is left out stays as it is.
      properties:
        name:
          type: string
          minLength: 1
          maxLength: 200
        street:
          type: string
          minLength: 1
          maxLength: 200
        postcode:
          type: string
          minLength: 1
          maxLength: 20
        city:
          type: string
          minLength: 1
          maxLength: 100
        contact_name:
          type:
          - string
          - 'null'
          maxLength: 200
        email:
          oneOf:
          - type:
            - string
            - 'null'
            format: email
            maxLength: 254
          - type: string
            maxLength: 0
        phone:
          type:
          - string
          - 'null'
          maxLength: 40
      required:
      - city
      - name
      - postcode
      - street
    DecisionInputRequest:
      type: object
      description: Refuses unknown fields, since a misspelt one would be ignored without
        a word.
      properties:
        assessment_id:
          type: integer
          maximum: 9007199254740991
          minimum: 1
          format: int64
          description: The assessment that the engineer has read.
        outcome:
          enum:
          - approved
          - approved_with_conditions
          - rejected
          type: string
          x-spec-enum-id: 86fde84f1200fc4c
        conditions:
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 1000
          maxItems: 50
        changed_plant_id:
          type:
          - integer
          - 'null'
          maximum: 9007199254740991
          minimum: 1
          format: int64
          description: From `make-condition/`. The letter requires its changes.
        reason:
          type: string
          description: Printed in the letter. Needed unless the decision follows a
            pass or a fail.
          maxLength: 10000
        internal_reason:
          type: string
          description: Only engineers read it. For an approval, it can stand in for
            `reason`.
          maxLength: 10000
        valid_until:
          type: string
          format: date
        second_signature:
          type: boolean
      required:
      - assessment_id
      - outcome
      additionalProperties: false
    Details:
      type: object
      properties:
        name:
          type: string
        street:
          type: string
        postcode:
          type: string
        city:
          type: string
      required:
      - city
      - name
      - postcode
      - street
    DeviceType:
      type: object
      properties:
        id:
          type: integer
        name:
          type: string
          description: For an element's `device_type`.
        maker:
          type: string
        model:
          type: string
        element:
          type: object
          additionalProperties: {}
          description: One unit of it, for `description.equipment`.
        emissions:
          type:
          - array
          - 'null'
          items:
            type: object
            additionalProperties:
              type: number
              format: double
          description: Of one unit, for `description.emissions`. Null if they are
            not stated.
      required:
      - element
      - emissions
      - id
      - maker
      - model
      - name
    Engineer:
      type: object
      properties:
        id:
          type: integer
        name:
          type: string
        email:
          type: string
      required:
      - email
      - id
      - name
    Event:
      type: object
      properties:
        id:
          type: integer
        application_id:
          type:
          - integer
          - 'null'
          description: Null only for `customer_changed`.
        kind:
          type: string
          description: One of submitted, revised, assessed, attached, message, note,
            assigned, allowance, information_requested, answered, proposed, returned,
            decided, letter_issued, mail, withdrawn, measured, closed, reopened, erased,
            corrected, justified, condition_chosen, condition_dropped, assessment_failed,
            letter_failed, signed_together, customer_changed. Ignore those that you
            do not know.
        at:
          type: string
          format: date-time
        internal:
          type: boolean
          description: A company's token gets none that are.
        user:
          type:
          - string
          - 'null'
        token:
          type: string
          description: The token's name, or empty.
        text:
          type: string
        data:
          type: object
          additionalProperties: {}
          description: Ids and figures, such as revision, assessment, verdict, outcome,
            letter.
      required:
      - application_id
      - at
      - data
      - id
      - internal
      - kind
      - text
      - token
      - user
    FileInputRequest:
      type: object
      description: Refuses unknown fields, since a misspelt one would be ignored without
        a word.
      properties:
        file:
          type: string
          format: binary
          description: PDF, PNG, JPEG, DWG, DXF, XLSX, DOCX, CSV or text; 20 MB.
      required:
      - file
      additionalProperties: false
    Headroom:
      type: object
      description: The greatest three-phase power at cos φ = 1 that keeps the operator's
        planning limits.
      properties:
        kw:
          type: number
          format: double
          description: Rounded down. It reserves nothing.
        is_upper_bound:
          type: boolean
          description: The operator's data are incomplete, so less may fit.
        limit:
          type:
          - string
          - 'null'
          readOnly: true
          description: The id of the finding that more power would fail. Null for
            a company's token.
        place:
          type:
          - string
          - 'null'
          readOnly: true
          description: Where that limit is reached. Null for a company's token.
        switching_state:
          type:
          - string
          - 'null'
          readOnly: true
          description: The name of the one in which it is reached. Null for the normal
            one, and for a company.
      required:
      - is_upper_bound
      - kw
      - limit
      - place
      - switching_state
    HostingCapacity:
      type: object
      properties:
        connection_point_id:
          type: integer
        feed_in:
          oneOf:
          - $ref: '#/components/schemas/Headroom'
          - type: 'null'
          description: Null if the load flow gives no value here.
        demand:
          oneOf:
          - $ref: '#/components/schemas/Headroom'
          - type: 'null'
          description: Null if the load flow gives no value here.
        doubts:
          type:
          - array
          - 'null'
          items:
            type: string
          readOnly: true
          description: Why the values are upper bounds. Null for a company's token.
      required:
      - connection_point_id
      - demand
      - doubts
      - feed_in
    HostingCapacityPending:
      type: object
      properties:
        connection_point_id:
          type: integer
        state:
          enum:
          - queued
          - running
          type: string
          x-spec-enum-id: 7cf6f26f9f1bd57f
      required:
      - connection_point_id
      - state
    Installation:
      type: object
      properties:
        id:
          type: integer
        external_id:
          type:
          - string
          - 'null'
          readOnly: true
          description: Your own key. The other side has its own.
        name:
          type: string
        street:
          type: string
        postcode:
          type: string
        city:
          type: string
        customer_id:
          type: integer
        connection_point_id:
          type:
          - integer
          - 'null'
          description: From an import.
        contracted_kva:
          type:
          - number
          - 'null'
          format: double
          description: From an import.
        connected_on:
          type:
          - string
          - 'null'
          format: date
          description: From an import.
        changed_at:
          type: string
          format: date-time
      required:
      - changed_at
      - city
      - connected_on
      - connection_point_id
      - contracted_kva
      - customer_id
      - external_id
      - id
      - name
      - postcode
      - street
    KeyedAddressInputRequest:
      type: object
      description: Refuses unknown fields, since a misspelt one would be ignored without
        a word.
      properties:
        name:
          type: string
          minLength: 1
          maxLength: 200
        street:
          type: string
          minLength: 1
          maxLength: 200
        postcode:
          type: string
          minLength: 1
          maxLength: 20
        city:
          type: string
          minLength: 1
          maxLength: 100
        external_id:
          type:
          - string
          - 'null'
          minLength: 1
          description: Your own key.
          maxLength: 100
      required:
      - city
      - name
      - postcode
      - street
    KeyedApplicationInputRequest:
      type: object
      description: |-
        Give `installation_id`, or `installation` with `customer` or `customer_id`.

        A customer or installation with a known `external_id` is updated. One without is matched by its details
        for a new application, and is a correction for a stored one.
      properties:
        connection_point_id:
          type:
          - integer
          - 'null'
          maximum: 9007199254740991
          minimum: 1
          format: int64
          description: Needed with `description`. Null leaves it to the operator,
            and keeps one that is set.
        description:
          oneOf:
          - $ref: '#/components/schemas/EngineInstallation'
          - type: 'null'
        interference:
          oneOf:
          - $ref: '#/components/schemas/EngineInterferenceCase'
          - type: 'null'
        customer_id:
          type: integer
          maximum: 9007199254740991
          minimum: 1
          format: int64
        customer:
          $ref: '#/components/schemas/KeyedCustomerInputRequest'
        installation_id:
          type: integer
          maximum: 9007199254740991
          minimum: 1
          format: int64
        installation:
          $ref: '#/components/schemas/KeyedAddressInputRequest'
        company_id:
          type:
          - integer
          - 'null'
          maximum: 9007199254740991
          minimum: 1
          format: int64
          description: 'For the operator: the installer who may then see it.'
        language:
          enum:
          - en
          - de
          - cs
          type: string
          x-spec-enum-id: bba47e4abaf5c469
          description: Of the letter.
        external_id:
          type:
          - string
          - 'null'
          minLength: 1
          description: Your own key.
          maxLength: 100
    KeyedCustomerInputRequest:
      type: object
      description: A contact field that is left out stays as it is.
      properties:
        name:
          type: string
          minLength: 1
          maxLength: 200
        street:
          type: string
          minLength: 1
          maxLength: 200
        postcode:
          type: string
          minLength: 1
          maxLength: 20
        city:
          type: string
          minLength: 1
          maxLength: 100
        contact_name:
          type:
          - string
          - 'null'
          maxLength: 200
        email:
          oneOf:
          - type:
            - string
            - 'null'
            format: email
            maxLength: 254
          - type: string
            maxLength: 0
        phone:
          type:
          - string
          - 'null'
          maxLength: 40
        external_id:
          type:
          - string
          - 'null'
          minLength: 1
          description: Your own key.
          maxLength: 100
      required:
      - city
      - name
      - postcode
      - street
    KeyedSiteInputRequest:
      type: object
      description: Refuses unknown fields, since a misspelt one would be ignored without
        a word.
      properties:
        name:
          type: string
          minLength: 1
          maxLength: 200
        street:
          type: string
          minLength: 1
          maxLength: 200
        postcode:
          type: string
          minLength: 1
          maxLength: 20
        city:
          type: string
          minLength: 1
          maxLength: 100
        customer_id:
          type: integer
          maximum: 9007199254740991
          minimum: 1
          format: int64
        external_id:
          type:
          - string
          - 'null'
          minLength: 1
          description: Your own key.
          maxLength: 100
      required:
      - city
      - customer_id
      - name
      - postcode
      - street
    Letter:
      type: object
      properties:
        id:
          type: integer
        application_id:
          type: integer
        assessment_id:
          type: integer
        outcome:
          enum:
          - approved
          - approved_with_conditions
          - rejected
          - revoked
          type: string
          x-spec-enum-id: 88eb6acb05d0b4a6
        conditions:
          type: array
          items:
            type: string
        required_changes:
          type: array
          items:
            $ref: '#/components/schemas/RequiredChange'
          readOnly: true
          description: The remedies that are conditions of the approval.
        changed_plant_id:
          type:
          - integer
          - 'null'
          description: The plant with the required changes.
        reason:
          type: string
        internal_reason:
          type: string
          readOnly: true
          description: Never printed. Empty for a company's token.
        decided_at:
          type: string
          format: date-time
        valid_until:
          type:
          - string
          - 'null'
          format: date
        standing:
          enum:
          - valid
          - expired
          - superseded
          - revoked
          - withdrawn
          - no_approval
          type: string
          x-spec-enum-id: b66ae85b3723898a
          readOnly: true
        sha256:
          type: string
        pdf_url:
          type: string
          readOnly: true
        check_url:
          type: string
          readOnly: true
          description: The public page behind its QR code.
      required:
      - application_id
      - assessment_id
      - changed_plant_id
      - check_url
      - conditions
      - decided_at
      - id
      - internal_reason
      - outcome
      - pdf_url
      - reason
      - required_changes
      - sha256
      - standing
      - valid_until
    Measurement:
      type: object
      properties:
        id:
          type: integer
        requirement:
          type: string
          description: The requirement's `key`.
        value:
          type: number
          format: double
        holds:
          type: boolean
        measured_on:
          type: string
          format: date
      required:
      - holds
      - id
      - measured_on
      - requirement
      - value
    MeasurementInputRequest:
      type: object
      description: Refuses unknown fields, since a misspelt one would be ignored without
        a word.
      properties:
        requirement:
          type: string
          minLength: 1
          description: The `key` of one of the application's requirements.
          maxLength: 60
        value:
          type: number
          format: double
          maximum: 10000000.0
          minimum: 0
          description: In the requirement's unit.
        measured_on:
          type: string
          format: date
        confirmed:
          type: boolean
          description: Needed for a value that is far from the prescribed one.
        text:
          type: string
          maxLength: 10000
      required:
      - measured_on
      - requirement
      - value
      additionalProperties: false
    Network:
      type: object
      properties:
        id:
          type: integer
        supply_area_id:
          type: integer
        number:
          type: integer
          description: Counts the area's uploads.
        file_name:
          type: string
        state:
          enum:
          - queued
          - running
          - done
          - failed
          type: string
          x-spec-enum-id: edea750ce1b1fa81
        error:
          type: string
          description: Why the file was refused, or empty.
        created_at:
          type: string
          format: date-time
        finished_at:
          type:
          - string
          - 'null'
          format: date-time
        in_use:
          type: boolean
          readOnly: true
        operation:
          type:
          - object
          - 'null'
          additionalProperties: {}
          readOnly: true
          description: How it is run. Null unless it is in use.
        report:
          type:
          - object
          - 'null'
          properties:
            read:
              type: object
              additionalProperties:
                type: integer
            assumed:
              type: array
              items:
                type: string
            left_out:
              type: array
              items:
                type: string
            doubts:
              type: array
              items:
                type: string
            faults:
              type: array
              items:
                type: string
            mains:
              type:
              - object
              - 'null'
              description: What holds at 50 Hz alone. No voltage passes while it has
                `doubts`.
              properties:
                assumed:
                  type: array
                  items:
                    type: string
                doubts:
                  type: array
                  items:
                    type: string
          readOnly: true
          description: Null until it is read. No case passes while it has `doubts`.
      required:
      - created_at
      - error
      - file_name
      - finished_at
      - id
      - in_use
      - number
      - operation
      - report
      - state
      - supply_area_id
    NetworkBrief:
      type: object
      properties:
        id:
          type: integer
        supply_area_id:
          type: integer
        number:
          type: integer
          description: Counts the area's uploads.
        file_name:
          type: string
        state:
          enum:
          - queued
          - running
          - done
          - failed
          type: string
          x-spec-enum-id: edea750ce1b1fa81
        error:
          type: string
          description: Why the file was refused, or empty.
        created_at:
          type: string
          format: date-time
        finished_at:
          type:
          - string
          - 'null'
          format: date-time
        in_use:
          type: boolean
          readOnly: true
        operation:
          type:
          - object
          - 'null'
          additionalProperties: {}
          readOnly: true
          description: How it is run. Null unless it is in use.
      required:
      - created_at
      - error
      - file_name
      - finished_at
      - id
      - in_use
      - number
      - operation
      - state
      - supply_area_id
    NetworkInputRequest:
      type: object
      description: Refuses unknown fields, since a misspelt one would be ignored without
        a word.
      properties:
        supply_area_id:
          type: integer
          maximum: 9007199254740991
          minimum: 1
          format: int64
        file:
          type: string
          format: binary
          description: A pandapower export, or XLSX or CSV; up to 50 MB.
      required:
      - file
      - supply_area_id
      additionalProperties: false
    OperationInputRequest:
      type: object
      description: How the network is run. What is left out stays as the supply area
        has it.
      properties:
        transmitter_bus:
          type: string
          minLength: 1
          description: Its id in the file. Needed the first time.
          maxLength: 80
        injection:
          type: string
          enum:
          - parallel
          - series
        light_load_pct:
          type: number
          minimum: 0
          maximum: 100
        states:
          type: array
          items:
            $ref: '#/components/schemas/EngineSwitchingState'
          description: Abnormal switching states. They name elements as `line 12`
            or `switch 7`.
      additionalProperties: false
    PaginatedApplicationBriefList:
      type: object
      required:
      - results
      - next
      - cursor
      properties:
        results:
          type: array
          items:
            $ref: '#/components/schemas/ApplicationBrief'
        next:
          type:
          - string
          - 'null'
          description: The next page, if there is one.
          example: null
        cursor:
          type: string
          description: Asks for what follows this page.
          example: '50'
    PaginatedAssessmentBriefList:
      type: object
      required:
      - results
      - next
      - cursor
      properties:
        results:
          type: array
          items:
            $ref: '#/components/schemas/AssessmentBrief'
        next:
          type:
          - string
          - 'null'
          description: The next page, if there is one.
          example: null
        cursor:
          type: string
          description: Asks for what follows this page.
          example: '50'
    PaginatedAttachmentList:
      type: object
      required:
      - results
      - next
      - cursor
      properties:
        results:
          type: array
          items:
            $ref: '#/components/schemas/Attachment'
        next:
          type:
          - string
          - 'null'
          description: The next page, if there is one.
          example: null
        cursor:
          type: string
          description: Asks for what follows this page.
          example: '50'
    PaginatedCompanyList:
      type: object
      required:
      - results
      - next
      - cursor
      properties:
        results:
          type: array
          items:
            $ref: '#/components/schemas/Company'
        next:
          type:
          - string
          - 'null'
          description: The next page, if there is one.
          example: null
        cursor:
          type: string
          description: Asks for what follows this page.
          example: '50'
    PaginatedConnectionPointList:
      type: object
      required:
      - results
      - next
      - cursor
      properties:
        results:
          type: array
          items:
            $ref: '#/components/schemas/ConnectionPoint'
        next:
          type:
          - string
          - 'null'
          description: The next page, if there is one.
          example: null
        cursor:
          type: string
          description: Asks for what follows this page.
          example: '50'
    PaginatedCustomerList:
      type: object
      required:
      - results
      - next
      - cursor
      properties:
        results:
          type: array
          items:
            $ref: '#/components/schemas/Customer'
        next:
          type:
          - string
          - 'null'
          description: The next page, if there is one.
          example: null
        cursor:
          type: string
          description: Asks for what follows this page.
          example: '50'
    PaginatedDeviceTypeList:
      type: object
      required:
      - results
      - next
      - cursor
      properties:
        results:
          type: array
          items:
            $ref: '#/components/schemas/DeviceType'
        next:
          type:
          - string
          - 'null'
          description: The next page, if there is one.
          example: null
        cursor:
          type: string
          description: Asks for what follows this page.
          example: '50'
    PaginatedEngineerList:
      type: object
      required:
      - results
      - next
      - cursor
      properties:
        results:
          type: array
          items:
            $ref: '#/components/schemas/Engineer'
        next:
          type:
          - string
          - 'null'
          description: The next page, if there is one.
          example: null
        cursor:
          type: string
          description: Asks for what follows this page.
          example: '50'
    PaginatedEventList:
      type: object
      required:
      - results
      - next
      - cursor
      properties:
        results:
          type: array
          items:
            $ref: '#/components/schemas/Event'
        next:
          type:
          - string
          - 'null'
          description: The next page, if there is one.
          example: null
        cursor:
          type: string
          description: Asks for what follows this page.
          example: '50'
    PaginatedInstallationList:
      type: object
      required:
      - results
      - next
      - cursor
      properties:
        results:
          type: array
          items:
            $ref: '#/components/schemas/Installation'
        next:
          type:
          - string
          - 'null'
          description: The next page, if there is one.
          example: null
        cursor:
          type: string
          description: Asks for what follows this page.
          example: '50'
    PaginatedLetterList:
      type: object
      required:
      - results
      - next
      - cursor
      properties:
        results:
          type: array
          items:
            $ref: '#/components/schemas/Letter'
        next:
          type:
          - string
          - 'null'
          description: The next page, if there is one.
          example: null
        cursor:
          type: string
          description: Asks for what follows this page.
          example: '50'
    PaginatedMeasurementList:
      type: object
      required:
      - results
      - next
      - cursor
      properties:
        results:
          type: array
          items:
            $ref: '#/components/schemas/Measurement'
        next:
          type:
          - string
          - 'null'
          description: The next page, if there is one.
          example: null
        cursor:
          type: string
          description: Asks for what follows this page.
          example: '50'
    PaginatedNetworkBriefList:
      type: object
      required:
      - results
      - next
      - cursor
      properties:
        results:
          type: array
          items:
            $ref: '#/components/schemas/NetworkBrief'
        next:
          type:
          - string
          - 'null'
          description: The next page, if there is one.
          example: null
        cursor:
          type: string
          description: Asks for what follows this page.
          example: '50'
    PaginatedRevisionList:
      type: object
      required:
      - results
      - next
      - cursor
      properties:
        results:
          type: array
          items:
            $ref: '#/components/schemas/Revision'
        next:
          type:
          - string
          - 'null'
          description: The next page, if there is one.
          example: null
        cursor:
          type: string
          description: Asks for what follows this page.
          example: '50'
    PaginatedSupplyAreaList:
      type: object
      required:
      - results
      - next
      - cursor
      properties:
        results:
          type: array
          items:
            $ref: '#/components/schemas/SupplyArea'
        next:
          type:
          - string
          - 'null'
          description: The next page, if there is one.
          example: null
        cursor:
          type: string
          description: Asks for what follows this page.
          example: '50'
    PatchedApplicationChangeRequest:
      type: object
      description: What is left out stays as it is. Another point, description or
        study makes a revision.
      properties:
        connection_point_id:
          type:
          - integer
          - 'null'
          maximum: 9007199254740991
          minimum: 1
          format: int64
          description: Needed with `description`. Null leaves it to the operator,
            and keeps one that is set.
        description:
          oneOf:
          - $ref: '#/components/schemas/EngineInstallation'
          - type: 'null'
        interference:
          oneOf:
          - $ref: '#/components/schemas/EngineInterferenceCase'
          - type: 'null'
        external_id:
          type:
          - string
          - 'null'
          minLength: 1
          description: Your own key.
          maxLength: 100
        language:
          enum:
          - en
          - de
          - cs
          type: string
          x-spec-enum-id: bba47e4abaf5c469
    PatchedKeyedAddressInputRequest:
      type: object
      description: Refuses unknown fields, since a misspelt one would be ignored without
        a word.
      properties:
        name:
          type: string
          minLength: 1
          maxLength: 200
        street:
          type: string
          minLength: 1
          maxLength: 200
        postcode:
          type: string
          minLength: 1
          maxLength: 20
        city:
          type: string
          minLength: 1
          maxLength: 100
        external_id:
          type:
          - string
          - 'null'
          minLength: 1
          description: Your own key.
          maxLength: 100
    PatchedKeyedCustomerInputRequest:
      type: object
      description: A contact field that is left out stays as it is.
      properties:
        name:
          type: string
          minLength: 1
          maxLength: 200
        street:
          type: string
          minLength: 1
          maxLength: 200
        postcode:
          type: string
          minLength: 1
          maxLength: 20
        city:
          type: string
          minLength: 1
          maxLength: 100
        contact_name:
          type:
          - string
          - 'null'
          maxLength: 200
        email:
          oneOf:
          - type:
            - string
            - 'null'
            format: email
            maxLength: 254
          - type: string
            maxLength: 0
        phone:
          type:
          - string
          - 'null'
          maxLength: 40
        external_id:
          type:
          - string
          - 'null'
          minLength: 1
          description: Your own key.
          maxLength: 100
    RequiredChange:
      type: object
      properties:
        kind:
          type: string
        summary:
          type: string
      required:
      - kind
      - summary
    Requirement:
      type: object
      properties:
        key:
          type: string
          description: A measurement names it.
        title:
          type: string
        frequency_hz:
          type:
          - number
          - 'null'
          format: double
          description: Null for a setting.
        value:
          type: number
          format: double
          description: What the approval prescribes.
        unit:
          type: string
        is_least:
          type: boolean
          description: True if the plant must reach the value, false if it is a maximum.
        is_exact:
          type: boolean
          description: True if any other value misses it. `is_least` then does not
            count.
        is_setting:
          type: boolean
          description: True if it is set on a device. Record the value that is set.
        latest:
          oneOf:
          - $ref: '#/components/schemas/Measurement'
          - type: 'null'
      required:
      - frequency_hz
      - is_exact
      - is_least
      - is_setting
      - key
      - latest
      - title
      - unit
      - value
    Requirements:
      type: object
      properties:
        results:
          type: array
          items:
            $ref: '#/components/schemas/Requirement'
      required:
      - results
    Revision:
      type: object
      properties:
        id:
          type: integer
        number:
          type: integer
        created_at:
          type: string
          format: date-time
        installation_id:
          type:
          - integer
          - 'null'
          readOnly: true
          description: Null if the site is another company's.
        customer:
          $ref: '#/components/schemas/Details'
        installation:
          $ref: '#/components/schemas/Details'
        connection_point_id:
          type:
          - integer
          - 'null'
        description:
          oneOf:
          - $ref: '#/components/schemas/EngineInstallation'
          - type: 'null'
        interference:
          oneOf:
          - $ref: '#/components/schemas/EngineInterferenceCase'
          - type: 'null'
      required:
      - connection_point_id
      - created_at
      - customer
      - description
      - id
      - installation
      - installation_id
      - interference
      - number
    RevisionInputRequest:
      type: object
      description: What is left out stays as it is.
      properties:
        connection_point_id:
          type:
          - integer
          - 'null'
          maximum: 9007199254740991
          minimum: 1
          format: int64
          description: Needed with `description`. Null leaves it to the operator,
            and keeps one that is set.
        description:
          oneOf:
          - $ref: '#/components/schemas/EngineInstallation'
          - type: 'null'
        interference:
          oneOf:
          - $ref: '#/components/schemas/EngineInterferenceCase'
          - type: 'null'
        text:
          type: string
          maxLength: 10000
      additionalProperties: false
    RevocationInputRequest:
      type: object
      description: Refuses unknown fields, since a misspelt one would be ignored without
        a word.
      properties:
        reason:
          type: string
          minLength: 1
          maxLength: 10000
        second_signature:
          type: boolean
      required:
      - reason
      additionalProperties: false
    SiteInputRequest:
      type: object
      description: Refuses unknown fields, since a misspelt one would be ignored without
        a word.
      properties:
        name:
          type: string
          minLength: 1
          maxLength: 200
        street:
          type: string
          minLength: 1
          maxLength: 200
        postcode:
          type: string
          minLength: 1
          maxLength: 20
        city:
          type: string
          minLength: 1
          maxLength: 100
        customer_id:
          type: integer
          maximum: 9007199254740991
          minimum: 1
          format: int64
      required:
      - city
      - customer_id
      - name
      - postcode
      - street
    SupplyArea:
      type: object
      properties:
        id:
          type: integer
        name:
          type: string
        grid:
          type:
          - object
          - 'null'
          additionalProperties: {}
          readOnly: true
          description: Its part of a case's `grid`. Null for a company's token.
        rulebook:
          type: string
        ripple_hz:
          type: array
          items:
            type: number
            format: double
      required:
      - grid
      - id
      - name
      - ripple_hz
      - rulebook
    TextInputRequest:
      type: object
      description: Refuses unknown fields, since a misspelt one would be ignored without
        a word.
      properties:
        text:
          type: string
          minLength: 1
          maxLength: 10000
      required:
      - text
      additionalProperties: false
    WithdrawalInputRequest:
      type: object
      description: Refuses unknown fields, since a misspelt one would be ignored without
        a word.
      properties:
        text:
          type: string
          maxLength: 10000
      additionalProperties: false
    EngineAbnormalFeed:
      additionalProperties: false
      description: The way from the transmitter to the connection point in an abnormal
        switching state.
      properties:
        name:
          description: Such as “Line 12 out of service”.
          title: Name
          type: string
        measured_level_pct:
          anyOf:
          - maximum: 30
            minimum: 0.05
            type: number
          - type: 'null'
          default: null
          description: In this state. Without it, it is calculated from the normal
            state's.
          title: Measured level
        feed:
          items:
            discriminator:
              mapping:
                blocking_circuit: '#/components/schemas/EngineBlockingCircuit'
                line: '#/components/schemas/EngineLine'
                transformer: '#/components/schemas/EngineTransformer'
              propertyName: type
            oneOf:
            - $ref: '#/components/schemas/EngineTransformer'
            - $ref: '#/components/schemas/EngineLine'
            - $ref: '#/components/schemas/EngineBlockingCircuit'
          title: Feed
          type: array
      required:
      - name
      - feed
      title: AbnormalFeed
      type: object
    EngineActiveFilter:
      additionalProperties: false
      description: An active harmonic filter or a static var compensator (SVC).
      properties:
        name:
          anyOf:
          - type: string
          - type: 'null'
          default: null
          description: As on your drawings.
          title: Name
        rated_kva:
          description: From the rating plate.
          maximum: 5000000
          minimum: 0.01
          title: Rated apparent power
          type: number
        filter_kvar:
          default: 0
          description: Reactive power of the output filter at 50 Hz.
          maximum: 5000000
          minimum: 0
          title: Filter capacitors
          type: number
        filter_unknown:
          default: false
          description: I don't know if it has filter circuits. An engineer decides.
          title: Filter not known
          type: boolean
        emissions_unknown:
          default: false
          description: I don't know what it emits. An engineer decides.
          title: Emissions not known
          type: boolean
        type:
          const: active_filter
          title: Type
          type: string
        injected_hz:
          anyOf:
          - items:
              maximum: 10000
              minimum: 10
              type: number
            type: array
          - type: 'null'
          default: null
          description: Those at which it injects current, such as 250; 350; 550. For
            an SVC, 50.
          title: Corrected frequencies
        broadband:
          default: false
          description: It corrects all frequencies and does not spare the ripple signal.
          title: Broadband
          type: boolean
      required:
      - rated_kva
      - type
      title: ActiveFilter
      type: object
    EngineAffectedBus:
      description: A bus whose level is outside its band, where the installation has
        a part in that.
      properties:
        bus:
          title: Bus
          type: string
        name:
          title: Name
          type: string
        side:
          enum:
          - low
          - high
          title: Side
          type: string
        newly:
          title: Newly
          type: boolean
        before_pct:
          title: Before Pct
          type: number
        after_pct:
          title: After Pct
          type: number
        limit_pct:
          title: Limit Pct
          type: number
        situation:
          $ref: '#/components/schemas/EngineSituation'
      required:
      - bus
      - name
      - side
      - newly
      - before_pct
      - after_pct
      - limit_pct
      - situation
      title: AffectedBus
      type: object
    EngineAlong:
      description: The induced voltage, added up along the target, in the worst short
        circuit or in normal operation.
      properties:
        state:
          enum:
          - fault
          - normal
          title: State
          type: string
        km:
          items:
            type: number
          title: Km
          type: array
        volts:
          items:
            type: number
          title: Volts
          type: array
      required:
      - state
      - km
      - volts
      title: Along
      type: object
    EngineAssumption:
      description: A default or a threshold that the result rests on, with the paths
        of the fields that it concerns.
      properties:
        message:
          title: Message
          type: string
        wording:
          $ref: '#/components/schemas/EnginePhrase'
        paths:
          default: []
          items:
            type: string
          title: Paths
          type: array
      required:
      - message
      - wording
      title: Assumption
      type: object
    EngineBlockingCircuit:
      additionalProperties: false
      description: A parallel resonant circuit that keeps one frequency away from
        the `equipment` behind it.
      properties:
        name:
          anyOf:
          - type: string
          - type: 'null'
          default: null
          description: As on your drawings.
          title: Name
        equipment:
          default: []
          items:
            discriminator:
              mapping:
                active_filter: '#/components/schemas/EngineActiveFilter'
                blocking_circuit: '#/components/schemas/EngineBlockingCircuit'
                capacitor_bank: '#/components/schemas/EngineCapacitorBank'
                component_bank: '#/components/schemas/EngineComponentBank'
                generator: '#/components/schemas/EngineGenerator'
                inverter: '#/components/schemas/EngineInverter'
                lighting: '#/components/schemas/EngineLighting'
                line: '#/components/schemas/EngineLine'
                load: '#/components/schemas/EngineLoad'
                measured_impedance: '#/components/schemas/EngineMeasuredImpedance'
                motor: '#/components/schemas/EngineMotor'
                phase_load: '#/components/schemas/EnginePhaseLoad'
                rectifier_load: '#/components/schemas/EngineRectifierLoad'
                transformer: '#/components/schemas/EngineTransformer'
              propertyName: type
            oneOf:
            - $ref: '#/components/schemas/EngineTransformer'
            - $ref: '#/components/schemas/EngineLine'
            - $ref: '#/components/schemas/EngineBlockingCircuit'
            - $ref: '#/components/schemas/EngineCapacitorBank'
            - $ref: '#/components/schemas/EngineLoad'
            - $ref: '#/components/schemas/EngineMotor'
            - $ref: '#/components/schemas/EngineGenerator'
            - $ref: '#/components/schemas/EngineInverter'
            - $ref: '#/components/schemas/EngineComponentBank'
            - $ref: '#/components/schemas/EngineRectifierLoad'
            - $ref: '#/components/schemas/EngineLighting'
            - $ref: '#/components/schemas/EngineActiveFilter'
            - $ref: '#/components/schemas/EnginePhaseLoad'
            - $ref: '#/components/schemas/EngineMeasuredImpedance'
          title: Equipment
          type: array
        type:
          const: blocking_circuit
          title: Type
          type: string
        tuned_hz:
          description: The frequency that the circuit blocks.
          maximum: 10000
          minimum: 60
          title: Tuned to
          type: number
        inductance_mh:
          description: Per phase, from the data sheet.
          maximum: 100000
          minimum: 0.0001
          title: Inductance
          type: number
        quality_factor:
          default: 50
          description: Reactance of the reactor over its resistance.
          maximum: 1000000000.0
          minimum: 1
          title: Quality factor
          type: number
      required:
      - type
      - tuned_hz
      - inductance_mh
      title: BlockingCircuit
      type: object
    EngineBranchLoading:
      description: The current of a line or a transformer, where the installation
        leaves it highest.
      properties:
        place:
          $ref: '#/components/schemas/EnginePhrase'
        is_line:
          title: Is Line
          type: boolean
        load_case:
          enum:
          - feed_in
          - heavy_load
          title: Load Case
          type: string
        state:
          default: ''
          title: State
          type: string
        before_a:
          title: Before A
          type: number
        after_a:
          title: After A
          type: number
        before_pct:
          anyOf:
          - type: number
          - type: 'null'
          default: null
          title: Before Pct
        after_pct:
          anyOf:
          - type: number
          - type: 'null'
          default: null
          title: After Pct
      required:
      - place
      - is_line
      - load_case
      - before_a
      - after_a
      title: BranchLoading
      type: object
    EngineCapacitorBank:
      additionalProperties: false
      description: A capacitor bank or harmonic filter, given by the output of each
        step in kvar.
      properties:
        name:
          anyOf:
          - type: string
          - type: 'null'
          default: null
          description: As on your drawings.
          title: Name
        switching:
          default: any
          description: How the controller switches the steps.
          enum:
          - any
          - sequential
          - fixed
          title: Switching
          type: string
        quality_factor:
          default: 30
          description: Reactance of the reactor over its resistance.
          maximum: 1000000000.0
          minimum: 1
          title: Quality factor
          type: number
        type:
          const: capacitor_bank
          title: Type
          type: string
        steps_kvar:
          description: Output of each step at the busbar, such as 4 x 40 or 25; 50;
            100.
          items:
            maximum: 5000000
            minimum: 0.01
            type: number
          maxItems: 32
          minItems: 1
          title: Steps
          type: array
        detuning_pct:
          default: 0
          description: One value, or one for each step. 0 means no reactors.
          oneOf:
          - maximum: 30
            minimum: 0
            type: number
          - items:
              maximum: 30
              minimum: 0
              type: number
            type: array
          title: Detuning p
        tuned_hz:
          anyOf:
          - items:
              maximum: 10000
              minimum: 60
              type: number
            type: array
          - type: 'null'
          default: null
          description: 'For a harmonic filter, instead of the detuning: one for each
            step.'
          title: Filter tuning
        capacitor_rated_kv:
          anyOf:
          - maximum: 420
            minimum: 0.1
            type: number
          - type: 'null'
          default: null
          description: Only if the steps give the bare capacitors' output at this
            voltage, such as 0.525.
          title: Capacitors' rated voltage
        second_detuning_pct:
          anyOf:
          - maximum: 30
            minimum: 1
            type: number
          - type: 'null'
          default: null
          description: 'Combined detuning: each step has a second branch with this
            p.'
          title: Second branch
        second_share_pct:
          default: 50
          description: Of each step's output.
          maximum: 99
          minimum: 1
          title: Share of the second branch
          type: number
      required:
      - type
      - steps_kvar
      title: CapacitorBank
      type: object
    EngineCapacityCase:
      additionalProperties: false
      description: Everything a capacity study needs. However it is built, faulty
        data raises `CaseError`.
      properties:
        kind:
          const: capacity
          title: Kind
          type: string
        grid:
          $ref: '#/components/schemas/EngineCapacityGrid'
        installation:
          $ref: '#/components/schemas/EngineInstallation'
      required:
      - kind
      - grid
      - installation
      title: CapacityCase
      type: object
    EngineCapacityCurves:
      description: The data of a capacity study's charts. There are none without load
        flows.
      properties:
        profiles:
          items:
            $ref: '#/components/schemas/EngineVoltageProfile'
          title: Profiles
          type: array
        loadings:
          items:
            $ref: '#/components/schemas/EngineBranchLoading'
          title: Loadings
          type: array
        branch_count:
          title: Branch Count
          type: integer
        highest_voltage_pct:
          title: Highest Voltage Pct
          type: number
        lowest_voltage_pct:
          title: Lowest Voltage Pct
          type: number
        voltage_rise_pct:
          title: Voltage Rise Pct
          type: number
        line_loading_pct:
          title: Line Loading Pct
          type: number
        transformer_loading_pct:
          title: Transformer Loading Pct
          type: number
      required:
      - profiles
      - loadings
      - branch_count
      - highest_voltage_pct
      - lowest_voltage_pct
      - voltage_rise_pct
      - line_loading_pct
      - transformer_loading_pct
      title: CapacityCurves
      type: object
    EngineCapacityGrid:
      additionalProperties: false
      description: 'What the operator knows about the grid at 50 Hz: a short-circuit
        power, a feed, or a network.'
      properties:
        nominal_kv:
          description: At the connection point.
          maximum: 420
          minimum: 0.1
          title: Nominal voltage
          type: number
        short_circuit_mva:
          anyOf:
          - maximum: 100000
            minimum: 0.01
            type: number
          - type: 'null'
          default: null
          description: At the connection point, in the normal switching state.
          title: Least short-circuit power
        impedance_angle_deg:
          anyOf:
          - maximum: 90
            minimum: 0
            type: number
          - type: 'null'
          default: null
          description: At the connection point. Without it, that of the feed.
          title: Grid impedance angle ψ
        feed:
          anyOf:
          - items:
              discriminator:
                mapping:
                  blocking_circuit: '#/components/schemas/EngineBlockingCircuit'
                  line: '#/components/schemas/EngineLine'
                  transformer: '#/components/schemas/EngineTransformer'
                propertyName: type
              oneOf:
              - $ref: '#/components/schemas/EngineTransformer'
              - $ref: '#/components/schemas/EngineLine'
              - $ref: '#/components/schemas/EngineBlockingCircuit'
            type: array
          - type: 'null'
          default: null
          title: Feed
        abnormal_feeds:
          default: []
          items:
            $ref: '#/components/schemas/EngineFeedInAnotherState'
          maxItems: 20
          title: Abnormal Feeds
          type: array
        supply_kv:
          anyOf:
          - maximum: 420
            minimum: 0.1
            type: number
          - type: 'null'
          default: null
          title: Supply Kv
        approved:
          default: []
          items:
            $ref: '#/components/schemas/EnginePlantOnFeed'
          title: Approved
          type: array
        network:
          anyOf:
          - $ref: '#/components/schemas/EnginePlaceInNetwork'
          - type: 'null'
          default: null
        complete:
          default: false
          description: All existing and approved plant is listed.
          title: The data are complete
          type: boolean
        supply_swing_pct:
          anyOf:
          - maximum: 15
            minimum: 0
            type: number
          - type: 'null'
          default: null
          description: How far it moves to either side, in % of Un.
          title: Swing of the supply's voltage
        heavy_load_pct:
          default: 100
          description: As a share of the existing loads.
          maximum: 300
          minimum: 5
          title: Heavy load
          type: number
        light_load_pct:
          default: 10
          description: As a share of the existing loads, while generation is at its
            peak.
          maximum: 100
          minimum: 0
          title: Light load
          type: number
        generation_pct:
          default: 100
          description: As a share of the existing generation's rating.
          maximum: 200
          minimum: 0
          title: Peak of generation
          type: number
        limit_overrides:
          default: []
          items:
            $ref: '#/components/schemas/EnginePlanningLimitOverride'
          title: Limit Overrides
          type: array
      required:
      - nominal_kv
      title: CapacityGrid
      type: object
    EngineClearance:
      additionalProperties: false
      description: The distance from a part of the telecom plant to a mast, a rail
        or a station of the source.
      properties:
        to:
          enum:
          - substation
          - transformer_station
          - mast
          - rail
          title: Clearance to
          type: string
        part:
          enum:
          - earthed
          - insulated
          title: Part of the telecom plant
          type: string
        distance_m:
          description: Between the outer edges, earthing included.
          maximum: 20000
          minimum: 0
          title: Clear distance
          type: number
      required:
      - to
      - part
      - distance_m
      title: Clearance
      type: object
    EngineComponentBank:
      additionalProperties: false
      description: A capacitor bank, given by the capacitance and the inductance of
        each step.
      properties:
        name:
          anyOf:
          - type: string
          - type: 'null'
          default: null
          description: As on your drawings.
          title: Name
        switching:
          default: any
          description: How the controller switches the steps.
          enum:
          - any
          - sequential
          - fixed
          title: Switching
          type: string
        quality_factor:
          default: 30
          description: Reactance of the reactor over its resistance.
          maximum: 1000000000.0
          minimum: 1
          title: Quality factor
          type: number
        type:
          const: component_bank
          title: Type
          type: string
        steps_uf:
          description: 'One of the three capacitors of each step: 308 for “3 × 308
            µF”.'
          items:
            maximum: 100000
            minimum: 0.001
            type: number
          maxItems: 32
          minItems: 1
          title: Capacitors
          type: array
        connection:
          description: Of the capacitors. In low voltage usually delta.
          enum:
          - delta
          - star
          title: Connection
          type: string
        reactors_mh:
          anyOf:
          - items:
              maximum: 100000
              minimum: 0
              type: number
            type: array
          - type: 'null'
          default: null
          description: Per phase, one value for each step. 0 means none.
          title: Reactors
      required:
      - type
      - steps_uf
      - connection
      title: ComponentBank
      type: object
    EngineConnected:
      additionalProperties: false
      description: An approved installation that the network's file does not hold
        yet.
      properties:
        bus:
          title: Bus
          type: string
        equipment:
          items:
            discriminator:
              mapping:
                active_filter: '#/components/schemas/EngineActiveFilter'
                blocking_circuit: '#/components/schemas/EngineBlockingCircuit'
                capacitor_bank: '#/components/schemas/EngineCapacitorBank'
                component_bank: '#/components/schemas/EngineComponentBank'
                generator: '#/components/schemas/EngineGenerator'
                inverter: '#/components/schemas/EngineInverter'
                lighting: '#/components/schemas/EngineLighting'
                line: '#/components/schemas/EngineLine'
                load: '#/components/schemas/EngineLoad'
                measured_impedance: '#/components/schemas/EngineMeasuredImpedance'
                motor: '#/components/schemas/EngineMotor'
                phase_load: '#/components/schemas/EnginePhaseLoad'
                rectifier_load: '#/components/schemas/EngineRectifierLoad'
                transformer: '#/components/schemas/EngineTransformer'
              propertyName: type
            oneOf:
            - $ref: '#/components/schemas/EngineTransformer'
            - $ref: '#/components/schemas/EngineLine'
            - $ref: '#/components/schemas/EngineBlockingCircuit'
            - $ref: '#/components/schemas/EngineCapacitorBank'
            - $ref: '#/components/schemas/EngineLoad'
            - $ref: '#/components/schemas/EngineMotor'
            - $ref: '#/components/schemas/EngineGenerator'
            - $ref: '#/components/schemas/EngineInverter'
            - $ref: '#/components/schemas/EngineComponentBank'
            - $ref: '#/components/schemas/EngineRectifierLoad'
            - $ref: '#/components/schemas/EngineLighting'
            - $ref: '#/components/schemas/EngineActiveFilter'
            - $ref: '#/components/schemas/EnginePhaseLoad'
            - $ref: '#/components/schemas/EngineMeasuredImpedance'
          title: Equipment
          type: array
      required:
      - bus
      - equipment
      title: Connected
      type: object
    EngineContribution:
      description: What the supply area's totals grow by if the installation is approved.
      properties:
        generation_kva:
          title: Generation Kva
          type: number
        emissions:
          items:
            additionalProperties:
              type: number
            type: object
          title: Emissions
          type: array
        emissions_unknown:
          default: false
          title: Emissions Unknown
          type: boolean
      required:
      - generation_kva
      - emissions
      title: Contribution
      type: object
    EngineCurve:
      description: The least impedance of a changed installation over all its states,
        in the view of the first sweep.
      properties:
        frequency_hz:
          items:
            type: number
          title: Frequency Hz
          type: array
        least_ohm:
          items:
            type: number
          title: Least Ohm
          type: array
      required:
      - frequency_hz
      - least_ohm
      title: Curve
      type: object
    EngineCurves:
      description: The data of the report's charts. Each study fills its own fields
        and leaves the others empty.
      properties:
        capacity:
          anyOf:
          - $ref: '#/components/schemas/EngineCapacityCurves'
          - type: 'null'
          default: null
        sources:
          default: []
          items:
            $ref: '#/components/schemas/EngineSourceCurves'
          title: Sources
          type: array
        pipe:
          anyOf:
          - $ref: '#/components/schemas/EnginePipeCurves'
          - type: 'null'
          default: null
        ripple_hz:
          default: []
          items:
            type: number
          title: Ripple Hz
          type: array
        sweeps:
          default: []
          items:
            $ref: '#/components/schemas/EngineSweep'
          title: Sweeps
          type: array
        rankings:
          default: []
          items:
            $ref: '#/components/schemas/EngineStateRanking'
          title: Rankings
          type: array
        detuning_regions:
          default: []
          items:
            $ref: '#/components/schemas/EngineDetuningRegion'
          title: Detuning Regions
          type: array
      title: Curves
      type: object
    EngineDetuningRegion:
      description: |-
        The detunings at which a whole bank keeps the simplified impedance factor.

        They lie above `least_pct`, or below `greatest_pct`. Both have an entry for each `compensation_ratio`,
        which is the bank's output over the transformer's rating.
      properties:
        frequency_hz:
          title: Frequency Hz
          type: number
        compensation_ratio:
          items:
            type: number
          title: Compensation Ratio
          type: array
        least_pct:
          items:
            type: number
          title: Least Pct
          type: array
        greatest_pct:
          anyOf:
          - items:
              type: number
            type: array
          - type: 'null'
          default: null
          title: Greatest Pct
        plant_ratio:
          title: Plant Ratio
          type: number
        plant_detunings_pct:
          items:
            type: number
          title: Plant Detunings Pct
          type: array
      required:
      - frequency_hz
      - compensation_ratio
      - least_pct
      - plant_ratio
      - plant_detunings_pct
      title: DetuningRegion
      type: object
    EngineDeviceType:
      additionalProperties: false
      description: A type in the operator's list, with the data of one unit. An element
        names it in `device_type`.
      properties:
        name:
          title: Name
          type: string
        accepted:
          title: Accepted
          type: boolean
        kind:
          enum:
          - photovoltaics
          - battery
          - wallbox
          - heat_pump
          title: Kind
          type: string
        rated_kva:
          anyOf:
          - maximum: 5000000
            minimum: 0.01
            type: number
          - type: 'null'
          default: null
          title: Rated Kva
        filter_kvar:
          anyOf:
          - maximum: 5000000
            minimum: 0
            type: number
          - type: 'null'
          default: null
          title: Filter Kvar
        emissions:
          anyOf:
          - items:
              $ref: '#/components/schemas/EngineEmission'
            type: array
          - type: 'null'
          default: null
          title: Emissions
        start_ratio:
          anyOf:
          - maximum: 100
            minimum: 0.1
            type: number
          - type: 'null'
          default: null
          description: Starting over rated current, with its soft starter if any.
          title: Starting current ratio
      required:
      - name
      - accepted
      - kind
      title: DeviceType
      type: object
    EngineDiagramPoint:
      additionalProperties: false
      description: One point of a current diagram. Its place counts from the start
        of the source's route.
      properties:
        at_km:
          maximum: 4000
          minimum: -2000
          title: At Km
          type: number
        current_ka:
          maximum: 200
          minimum: 0
          title: Current Ka
          type: number
      required:
      - at_km
      - current_ka
      title: DiagramPoint
      type: object
    EngineDoubleEarthFault:
      additionalProperties: false
      description: Two phases that touch earth at different places. Between those,
        current flows through the soil.
      properties:
        from_start_ka:
          anyOf:
          - maximum: 200
            minimum: 0.0001
            type: number
          - type: 'null'
          default: null
          title: Fed from the route's start
        from_end_ka:
          anyOf:
          - maximum: 200
            minimum: 0.0001
            type: number
          - type: 'null'
          default: null
          title: Fed from the route's end
        three_phase_ka:
          anyOf:
          - maximum: 200
            minimum: 0.0001
            type: number
          - type: 'null'
          default: null
          description: To estimate the current, as √3/2 of this.
          title: Three-phase current I″k3
        end_effect:
          anyOf:
          - enum:
            - one_wire_5_ohm
            - one_wire_10_ohm
            - two_wires_10_ohm
            - pipe_bitumen
            - pipe_polyethylene
            - mv_nakba
            - mv_plastic
            type: string
          - type: 'null'
          default: null
          description: Only if neither fault lies in a station.
          title: End effect
      title: DoubleEarthFault
      type: object
    EngineEarthWire:
      additionalProperties: false
      description: An earth wire on the mast, with its resistance and its geometric
        mean radius.
      properties:
        position_m:
          items:
            maximum: 500
            minimum: -500
            type: number
          maxItems: 2
          minItems: 2
          title: Position M
          type: array
        r_ohm_per_km:
          maximum: 50
          minimum: 0.001
          title: R Ohm Per Km
          type: number
        gmr_mm:
          maximum: 500
          minimum: 0.5
          title: Gmr Mm
          type: number
      required:
      - position_m
      - r_ohm_per_km
      - gmr_mm
      title: EarthWire
      type: object
    EngineElectrode:
      additionalProperties: false
      description: An earth electrode of the cabinet (TE 3, annex 1 E).
      properties:
        shape:
          enum:
          - strip
          - ring
          - rod
          - mesh
          title: Shape
          type: string
        size_m:
          description: Length of a strip or rod; diameter of a ring or mesh.
          maximum: 2000
          minimum: 0.5
          title: Size
          type: number
        soil_ohm_m:
          description: Its resistivity near the surface.
          maximum: 100000
          minimum: 0.1
          title: Topsoil
          type: number
        diameter_mm:
          default: 15
          description: Its diameter, or half a strip's width.
          maximum: 200
          minimum: 2
          title: Conductor
          type: number
      required:
      - shape
      - size_m
      - soil_ohm_m
      title: Electrode
      type: object
    EngineEmission:
      additionalProperties: false
      description: A voltage or a current that equipment emits at one frequency. Give
        exactly one of the two.
      properties:
        frequency_hz:
          description: From the converter's test report.
          maximum: 10000
          minimum: 1
          title: Frequency
          type: number
        voltage_pct:
          anyOf:
          - maximum: 100
            minimum: 0
            type: number
          - type: 'null'
          default: null
          description: At the connection point, in % of Un. Or give the current.
          title: Voltage
        current_a:
          anyOf:
          - maximum: 100000
            minimum: 0
            type: number
          - type: 'null'
          default: null
          description: At the voltage of the connection point.
          title: Current
      required:
      - frequency_hz
      title: Emission
      type: object
    EngineFaultProfile:
      description: |-
        The induced voltage for each place along the source at which a short circuit may occur.

        With a pipe's data, it is the greatest voltage to soil anywhere on the pipe.
      properties:
        km:
          items:
            type: number
          title: Km
          type: array
        volts:
          additionalProperties:
            items:
              type: number
            type: array
          title: Volts
          type: object
        worst_km:
          title: Worst Km
          type: number
        worst_v:
          title: Worst V
          type: number
        limit_v:
          anyOf:
          - type: number
          - type: 'null'
          default: null
          title: Limit V
      required:
      - km
      - volts
      - worst_km
      - worst_v
      title: FaultProfile
      type: object
    EngineFeedInAnotherState:
      additionalProperties: false
      description: The way from the supply to the connection point in an abnormal
        switching state.
      properties:
        name:
          title: Name
          type: string
        feed:
          items:
            discriminator:
              mapping:
                blocking_circuit: '#/components/schemas/EngineBlockingCircuit'
                line: '#/components/schemas/EngineLine'
                transformer: '#/components/schemas/EngineTransformer'
              propertyName: type
            oneOf:
            - $ref: '#/components/schemas/EngineTransformer'
            - $ref: '#/components/schemas/EngineLine'
            - $ref: '#/components/schemas/EngineBlockingCircuit'
          title: Feed
          type: array
      required:
      - name
      - feed
      title: FeedInAnotherState
      type: object
    EngineFinding:
      description: What one rule says about a case, with the figures and the clause
        behind it.
      properties:
        id:
          title: Id
          type: string
        status:
          enum:
          - pass
          - fail
          - review
          - info
          - not_applicable
          title: Status
          type: string
        clause:
          title: Clause
          type: string
        value:
          anyOf:
          - type: number
          - type: 'null'
          default: null
          title: Value
        rounded_value:
          anyOf:
          - type: number
          - type: 'null'
          default: null
          title: Rounded Value
        limit:
          anyOf:
          - type: number
          - type: 'null'
          default: null
          title: Limit
        unit:
          default: ''
          title: Unit
          type: string
        frequency_hz:
          anyOf:
          - type: number
          - type: 'null'
          default: null
          title: Frequency Hz
        bound:
          default: false
          title: Bound
          type: boolean
        warns:
          default: false
          title: Warns
          type: boolean
        title:
          $ref: '#/components/schemas/EnginePhrase'
        message:
          title: Message
          type: string
        wording:
          $ref: '#/components/schemas/EnginePhrase'
        notes:
          default: []
          items:
            $ref: '#/components/schemas/EnginePhrase'
          title: Notes
          type: array
        working:
          default: []
          items:
            $ref: '#/components/schemas/EngineQuantity'
          title: Working
          type: array
        state:
          anyOf:
          - items:
              $ref: '#/components/schemas/EngineSetting'
            type: array
          - type: 'null'
          default: null
          title: State
        missing:
          default: []
          items:
            type: string
          title: Missing
          type: array
        conditions:
          default: []
          items:
            $ref: '#/components/schemas/EnginePhrase'
          title: Conditions
          type: array
      required:
      - id
      - status
      - clause
      - title
      - message
      - wording
      title: Finding
      type: object
    EngineGenerator:
      additionalProperties: false
      description: A rotating generator that is connected directly, without a converter.
      properties:
        name:
          anyOf:
          - type: string
          - type: 'null'
          default: null
          description: As on your drawings.
          title: Name
        rated_kva:
          description: Of one machine.
          maximum: 5000000
          minimum: 0.01
          title: Rated apparent power
          type: number
        subtransient_pct:
          description: 'For a motor, rated over starting current: 5 times the rated
            current gives 20 %.'
          maximum: 100
          minimum: 1
          title: Subtransient reactance x″
          type: number
        count:
          default: 1
          description: Equal machines, each started on its own.
          maximum: 1000
          minimum: 1
          title: Number
          type: integer
        r_over_x:
          default: 0.1
          description: Resistance over reactance at the signal frequency.
          maximum: 5
          minimum: 0
          title: R/X ratio
          type: number
        reactance_factor:
          anyOf:
          - maximum: 2
            minimum: 0.1
            type: number
          - type: 'null'
          default: null
          description: Without it 1, or 0.65 for a motor under PNE 33 3430-6.
          title: Reactance factor K
        start_ratio:
          anyOf:
          - maximum: 100
            minimum: 0.1
            type: number
          - type: 'null'
          default: null
          description: Starting over rated current, with its soft starter if any.
          title: Starting current ratio
        start_cos_phi:
          anyOf:
          - maximum: 1
            minimum: 0.01
            type: number
          - type: 'null'
          default: null
          description: From the data sheet. Without it, the worst is taken.
          title: Power factor at the start
        phase:
          anyOf:
          - enum:
            - L1
            - L2
            - L3
            - unknown
            type: string
          - type: 'null'
          default: null
          description: The one phase of a 230 V unit. Without it, the unit is three-phase.
          title: Phase
        type:
          const: generator
          title: Type
          type: string
        cos_phi:
          default: 1
          description: A fixed value. Below 1 it is under-excited, which lowers the
            voltage.
          maximum: 1
          minimum: 0.05
          title: Power factor cos φ
          type: number
      required:
      - rated_kva
      - subtransient_pct
      - type
      title: Generator
      type: object
    EngineGrid:
      additionalProperties: false
      description: What the operator knows about the grid at the connection point.
      properties:
        nominal_kv:
          description: At the connection point.
          maximum: 420
          minimum: 0.1
          title: Nominal voltage
          type: number
        ripple_hz:
          description: One or more, such as 183.33; 283.33. Each is assessed.
          items:
            maximum: 5000
            minimum: 100
            type: number
          maxItems: 16
          minItems: 1
          title: Ripple frequencies
          type: array
        operate_level_pct:
          anyOf:
          - maximum: 30
            minimum: 0.05
            type: number
          - type: 'null'
          default: null
          description: At which the receivers respond, in % of Un.
          title: Operate level
        measured_level_pct:
          anyOf:
          - maximum: 30
            minimum: 0
            type: number
          - type: 'null'
          default: null
          description: Weekly minimum at the connection point, in % of Un.
          title: Measured level
        measured_level_in_doubt:
          default: false
          title: Measured Level In Doubt
          type: boolean
        short_circuit_mva:
          anyOf:
          - maximum: 100000
            minimum: 0.01
            type: number
          - type: 'null'
          default: null
          description: At the connection point.
          title: Short-circuit power
        area_generation_kva:
          anyOf:
          - maximum: 100000000.0
            minimum: 0
            type: number
          - type: 'null'
          default: null
          description: Rotating generators already connected. Empty is unknown.
          title: Generation in the area
        transmitter:
          anyOf:
          - $ref: '#/components/schemas/EngineTransmitter'
          - type: 'null'
          default: null
        feed:
          anyOf:
          - items:
              discriminator:
                mapping:
                  blocking_circuit: '#/components/schemas/EngineBlockingCircuit'
                  line: '#/components/schemas/EngineLine'
                  transformer: '#/components/schemas/EngineTransformer'
                propertyName: type
              oneOf:
              - $ref: '#/components/schemas/EngineTransformer'
              - $ref: '#/components/schemas/EngineLine'
              - $ref: '#/components/schemas/EngineBlockingCircuit'
            type: array
          - type: 'null'
          default: null
          title: Feed
        abnormal_feeds:
          default: []
          items:
            $ref: '#/components/schemas/EngineAbnormalFeed'
          maxItems: 20
          title: Abnormal Feeds
          type: array
        network:
          anyOf:
          - $ref: '#/components/schemas/EngineNetworkConnection'
          - type: 'null'
          default: null
        shared_mv_load_kw:
          anyOf:
          - maximum: 5000000
            minimum: 0.01
            type: number
          - type: 'null'
          default: null
          description: Its greatest load, if it hangs behind the customer's high-voltage
            transformer.
          title: Operator's MV network
        area_emissions:
          default: []
          items:
            $ref: '#/components/schemas/EngineEmission'
          title: Area Emissions
          type: array
        area_emissions_unknown:
          default: false
          title: Area Emissions Unknown
          type: boolean
        transformer_as_base:
          default: false
          description: The share of capacitors may be taken of the transformer's rating,
            not the contracted power.
          title: Transformer as base
          type: boolean
        tolerance_needs_review:
          default: false
          description: An engineer decides where a plant holds as rated, but not within
            its parts' tolerances.
          title: Tolerances need review
          type: boolean
        limit_overrides:
          default: []
          items:
            $ref: '#/components/schemas/EngineLimitOverride'
          title: Limit Overrides
          type: array
        device_types:
          default: []
          items:
            $ref: '#/components/schemas/EngineDeviceType'
          title: Device Types
          type: array
      required:
      - nominal_kv
      - ripple_hz
      title: Grid
      type: object
    EngineInstallation:
      additionalProperties: false
      description: 'What the installer knows of a site: its contracted power, its
        equipment and its emissions.'
      properties:
        contracted_kva:
          description: As in the connection contract. Under PNE 33 3430-6, the contracted
            active power in kW.
          maximum: 5000000
          minimum: 0.01
          title: Contracted power
          type: number
        equipment:
          items:
            discriminator:
              mapping:
                active_filter: '#/components/schemas/EngineActiveFilter'
                blocking_circuit: '#/components/schemas/EngineBlockingCircuit'
                capacitor_bank: '#/components/schemas/EngineCapacitorBank'
                component_bank: '#/components/schemas/EngineComponentBank'
                generator: '#/components/schemas/EngineGenerator'
                inverter: '#/components/schemas/EngineInverter'
                lighting: '#/components/schemas/EngineLighting'
                line: '#/components/schemas/EngineLine'
                load: '#/components/schemas/EngineLoad'
                measured_impedance: '#/components/schemas/EngineMeasuredImpedance'
                motor: '#/components/schemas/EngineMotor'
                phase_load: '#/components/schemas/EnginePhaseLoad'
                rectifier_load: '#/components/schemas/EngineRectifierLoad'
                transformer: '#/components/schemas/EngineTransformer'
              propertyName: type
            oneOf:
            - $ref: '#/components/schemas/EngineTransformer'
            - $ref: '#/components/schemas/EngineLine'
            - $ref: '#/components/schemas/EngineBlockingCircuit'
            - $ref: '#/components/schemas/EngineCapacitorBank'
            - $ref: '#/components/schemas/EngineLoad'
            - $ref: '#/components/schemas/EngineMotor'
            - $ref: '#/components/schemas/EngineGenerator'
            - $ref: '#/components/schemas/EngineInverter'
            - $ref: '#/components/schemas/EngineComponentBank'
            - $ref: '#/components/schemas/EngineRectifierLoad'
            - $ref: '#/components/schemas/EngineLighting'
            - $ref: '#/components/schemas/EngineActiveFilter'
            - $ref: '#/components/schemas/EnginePhaseLoad'
            - $ref: '#/components/schemas/EngineMeasuredImpedance'
          minItems: 1
          title: Equipment
          type: array
        export_limit_kw:
          anyOf:
          - maximum: 5000000
            minimum: 0
            type: number
          - type: 'null'
          default: null
          description: Only if a controller keeps the power fed into the grid below
            this.
          title: Export limit
        import_limit_kw:
          anyOf:
          - maximum: 5000000
            minimum: 0
            type: number
          - type: 'null'
          default: null
          description: Only if load management keeps the listed equipment below this.
          title: Import limit
        emissions:
          anyOf:
          - items:
              $ref: '#/components/schemas/EngineEmission'
            type: array
          - type: 'null'
          default: null
          title: Emissions
        emissions_unknown:
          default: false
          title: Emissions Unknown
          type: boolean
        many_motors:
          default: false
          description: Directly connected motors are a large share of the load.
          title: Many motors
          type: boolean
        extension_planned:
          default: false
          description: The capacitor bank will be extended later.
          title: Extension planned
          type: boolean
        generation_only:
          default: false
          description: The plant feeds in and has no consumption of its own.
          title: Generation only
          type: boolean
      required:
      - contracted_kva
      - equipment
      title: Installation
      type: object
    EngineInterferenceCase:
      additionalProperties: false
      description: Everything a study of induced voltages needs. However it is built,
        faulty data raises `CaseError`.
      properties:
        kind:
          const: interference
          title: Kind
          type: string
        method:
          default: te1
          description: The other is shown as a cross-check.
          enum:
          - te1
          - integral
          title: Method
          type: string
        soil_ohm_m:
          anyOf:
          - type: number
          - enum:
            - coal_or_minerals
            - light_clay
            - loam
            - limestone
            - granite
            type: string
          - type: 'null'
          default: null
          description: Deep down. Without it, 50 Ω·m at 50 Hz and 30 at 16.7 Hz.
          title: Soil resistivity
        soil_measurements:
          anyOf:
          - items:
              $ref: '#/components/schemas/EngineSoilMeasurement'
            maxItems: 200
            minItems: 1
            type: array
          - type: 'null'
          default: null
          description: 'Instead, one row each: Hz, distance in m, length in km, A
            fed in, V measured.'
          title: Soil measurements
        soil_layers:
          anyOf:
          - $ref: '#/components/schemas/EngineSoilLayers'
          - type: 'null'
          default: null
        squares_add:
          default: false
          description: Three-phase circuits are not in parallel, and their flows are
            unrelated.
          title: Independent circuits
          type: boolean
        crs:
          default: EPSG:4326
          title: Crs
          type: string
        target:
          $ref: '#/components/schemas/EngineTarget'
        sources:
          items:
            $ref: '#/components/schemas/EngineSource'
          maxItems: 12
          minItems: 1
          title: Sources
          type: array
        protection:
          $ref: '#/components/schemas/EngineProtection'
          default:
            cores: null
            spare_cores: null
            core_diameter_mm: null
            sheath_ohm_per_km: null
            main_cable_km: null
            distribution_emf_v: 0.0
            exchange_earth_ohm: 0.5
            cabinet_earth_ohm: null
            cabinet_electrodes: []
            arrester_eur: null
            terminations_eur: null
            reduction_unit_eur: null
            shielded_cable_eur_per_km: null
            conductor_eur_per_km: null
            fibre_eur_per_km: null
            pipe_earth_ohm: 2.0
            built_later: null
      required:
      - kind
      - target
      - sources
      title: InterferenceCase
      type: object
    EngineInverter:
      additionalProperties: false
      description: An inverter that feeds the grid, such as that of a photovoltaic
        plant or a battery.
      properties:
        name:
          anyOf:
          - type: string
          - type: 'null'
          default: null
          description: As on your drawings.
          title: Name
        rated_kva:
          description: From the rating plate.
          maximum: 5000000
          minimum: 0.01
          title: Rated apparent power
          type: number
        filter_kvar:
          default: 0
          description: Reactive power of the output filter at 50 Hz.
          maximum: 5000000
          minimum: 0
          title: Filter capacitors
          type: number
        filter_unknown:
          default: false
          description: I don't know if it has filter circuits. An engineer decides.
          title: Filter not known
          type: boolean
        emissions_unknown:
          default: false
          description: I don't know what it emits. An engineer decides.
          title: Emissions not known
          type: boolean
        type:
          const: inverter
          title: Type
          type: string
        photovoltaic:
          default: false
          description: The inverter is fed by solar modules.
          title: Photovoltaic
          type: boolean
        appliance:
          anyOf:
          - enum:
            - photovoltaics
            - battery
            type: string
          - type: 'null'
          default: null
          description: It then has this name in the diagram and the letter.
          title: Appliance
        cos_phi:
          default: 1
          description: A fixed value. Below 1 it is under-excited, which lowers the
            voltage.
          maximum: 1
          minimum: 0.05
          title: Power factor cos φ
          type: number
        charging_kw:
          default: 0
          description: The most that a battery draws from the grid.
          maximum: 5000000
          minimum: 0
          title: Charging power
          type: number
        phase:
          anyOf:
          - enum:
            - L1
            - L2
            - L3
            - unknown
            type: string
          - type: 'null'
          default: null
          description: The one phase of a 230 V unit. Without it, the unit is three-phase.
          title: Phase
        device_type:
          anyOf:
          - type: string
          - type: 'null'
          default: null
          description: Maker and model, exactly as in the operator's list.
          title: Device type
      required:
      - rated_kva
      - type
      title: Inverter
      type: object
    EngineLighting:
      additionalProperties: false
      description: Discharge lamps with their ballasts.
      properties:
        name:
          anyOf:
          - type: string
          - type: 'null'
          default: null
          description: As on your drawings.
          title: Name
        type:
          const: lighting
          title: Type
          type: string
        power_kw:
          description: Of all lamps with their ballasts.
          maximum: 5000000
          minimum: 0.01
          title: Power
          type: number
        ballast:
          description: And how it is compensated.
          enum:
          - uncompensated
          - series
          - parallel
          - duo
          - electronic
          title: Ballast
          type: string
        cos_phi:
          default: 0.5
          description: Of lamp and choke, before compensation.
          maximum: 0.9
          minimum: 0.2
          title: Power factor cos φ
          type: number
      required:
      - type
      - power_kw
      - ballast
      title: Lighting
      type: object
    EngineLimitOverride:
      additionalProperties: false
      description: The operator's own value for one of the rulebook's limits, with
        the reason for it.
      properties:
        limit:
          title: Limit
          type: string
        value:
          description: In the limit's own unit.
          maximum: 10000000.0
          minimum: 0
          title: Value
          type: number
        reason:
          description: Only engineers read it. Applicants see the value without it.
          title: Reason
          type: string
      required:
      - limit
      - value
      - reason
      title: LimitOverride
      type: object
    EngineLine:
      additionalProperties: false
      description: A cable or an overhead line. Its `equipment` hangs at its far end.
      properties:
        name:
          anyOf:
          - type: string
          - type: 'null'
          default: null
          description: As on your drawings.
          title: Name
        equipment:
          default: []
          items:
            discriminator:
              mapping:
                active_filter: '#/components/schemas/EngineActiveFilter'
                blocking_circuit: '#/components/schemas/EngineBlockingCircuit'
                capacitor_bank: '#/components/schemas/EngineCapacitorBank'
                component_bank: '#/components/schemas/EngineComponentBank'
                generator: '#/components/schemas/EngineGenerator'
                inverter: '#/components/schemas/EngineInverter'
                lighting: '#/components/schemas/EngineLighting'
                line: '#/components/schemas/EngineLine'
                load: '#/components/schemas/EngineLoad'
                measured_impedance: '#/components/schemas/EngineMeasuredImpedance'
                motor: '#/components/schemas/EngineMotor'
                phase_load: '#/components/schemas/EnginePhaseLoad'
                rectifier_load: '#/components/schemas/EngineRectifierLoad'
                transformer: '#/components/schemas/EngineTransformer'
              propertyName: type
            oneOf:
            - $ref: '#/components/schemas/EngineTransformer'
            - $ref: '#/components/schemas/EngineLine'
            - $ref: '#/components/schemas/EngineBlockingCircuit'
            - $ref: '#/components/schemas/EngineCapacitorBank'
            - $ref: '#/components/schemas/EngineLoad'
            - $ref: '#/components/schemas/EngineMotor'
            - $ref: '#/components/schemas/EngineGenerator'
            - $ref: '#/components/schemas/EngineInverter'
            - $ref: '#/components/schemas/EngineComponentBank'
            - $ref: '#/components/schemas/EngineRectifierLoad'
            - $ref: '#/components/schemas/EngineLighting'
            - $ref: '#/components/schemas/EngineActiveFilter'
            - $ref: '#/components/schemas/EnginePhaseLoad'
            - $ref: '#/components/schemas/EngineMeasuredImpedance'
          title: Equipment
          type: array
        type:
          const: line
          title: Type
          type: string
        length_km:
          description: 250 m is 0.25 km.
          maximum: 1000
          minimum: 0.0001
          title: Length
          type: number
        r_ohm_per_km:
          description: Per phase, from the data sheet.
          maximum: 50
          minimum: 0
          title: Resistance
          type: number
        x_ohm_per_km:
          description: Per phase at 50 Hz.
          maximum: 10
          minimum: 0
          title: Reactance
          type: number
        c_nf_per_km:
          default: 0
          description: Operating capacitance. 0.3 µF/km is 300 nF/km.
          maximum: 5000
          minimum: 0
          title: Capacitance
          type: number
        count:
          default: 1
          description: Equal cables laid side by side.
          maximum: 1000
          minimum: 1
          title: Number in parallel
          type: integer
        max_current_a:
          anyOf:
          - maximum: 100000
            minimum: 5
            type: number
          - type: 'null'
          default: null
          description: The most that one cable may carry, as it is laid. 0.27 kA is
            270 A.
          title: Rated current
      required:
      - type
      - length_km
      - r_ohm_per_km
      - x_ohm_per_km
      title: Line
      type: object
    EngineLoad:
      additionalProperties: false
      description: General consumption, without directly connected motors.
      properties:
        name:
          anyOf:
          - type: string
          - type: 'null'
          default: null
          description: As on your drawings.
          title: Name
        power_kw:
          description: 'Without directly connected motors: add those separately.'
          maximum: 5000000
          minimum: 0.01
          title: Full load
          type: number
        min_power_kw:
          anyOf:
          - maximum: 5000000
            minimum: 0
            type: number
          - type: 'null'
          default: null
          description: At night or at weekends. Without it, a quarter of the full
            load.
          title: Lowest load
        cos_phi:
          default: 1
          description: Before compensation.
          maximum: 1
          minimum: 0.05
          title: Power factor cos φ
          type: number
        type:
          const: load
          title: Type
          type: string
        appliance:
          anyOf:
          - enum:
            - wallbox
            - heat_pump
            type: string
          - type: 'null'
          default: null
          description: It then has this name in the diagram and the letter.
          title: Appliance
        phase:
          anyOf:
          - enum:
            - L1
            - L2
            - L3
            - unknown
            type: string
          - type: 'null'
          default: null
          description: The one phase of a 230 V unit. Without it, the unit is three-phase.
          title: Phase
        device_type:
          anyOf:
          - type: string
          - type: 'null'
          default: null
          description: Maker and model, exactly as in the operator's list.
          title: Device type
        filter_kvar:
          default: 0
          description: 'Only of a wallbox or heat pump: reactive power at 50 Hz.'
          maximum: 5000000
          minimum: 0
          title: Filter capacitors
          type: number
        start_ratio:
          anyOf:
          - maximum: 100
            minimum: 0.1
            type: number
          - type: 'null'
          default: null
          description: Starting over rated current, with its soft starter if any.
          title: Starting current ratio
        step_kw:
          anyOf:
          - maximum: 5000000
            minimum: 0.01
            type: number
          - type: 'null'
          default: null
          description: The most that is switched on or off at once. Without it, the
            full load.
          title: Largest step
      required:
      - power_kw
      - type
      title: Load
      type: object
    EngineMeasure:
      description: A protection against induced voltage, with the voltages that remain.
      properties:
        kind:
          title: Kind
          type: string
        wording:
          $ref: '#/components/schemas/EnginePhrase'
        details:
          items:
            $ref: '#/components/schemas/EnginePhrase'
          title: Details
          type: array
        suffices:
          title: Suffices
          type: boolean
        fault_v:
          anyOf:
          - type: number
          - type: 'null'
          default: null
          title: Fault V
        normal_v:
          anyOf:
          - type: number
          - type: 'null'
          default: null
          title: Normal V
        cost_eur:
          anyOf:
          - type: number
          - type: 'null'
          default: null
          title: Cost Eur
        setting:
          anyOf:
          - type: number
          - type: 'null'
          default: null
          title: Setting
        greatest_earth_ohm:
          anyOf:
          - type: number
          - type: 'null'
          default: null
          title: Greatest Earth Ohm
        at_km:
          anyOf:
          - items:
              type: number
            type: array
          - type: 'null'
          default: null
          title: At Km
      required:
      - kind
      - wording
      - details
      - suffices
      title: Measure
      type: object
    EngineMeasuredImpedance:
      additionalProperties: false
      description: Equipment that is known by its measured impedance at one or more
        frequencies.
      properties:
        name:
          anyOf:
          - type: string
          - type: 'null'
          default: null
          description: As on your drawings.
          title: Name
        type:
          const: measured_impedance
          title: Type
          type: string
        frequency_hz:
          description: Ascending. They must include or enclose each ripple frequency.
          items:
            maximum: 10000
            minimum: 10
            type: number
          maxItems: 2000
          minItems: 1
          title: Frequencies
          type: array
        r_ohm:
          description: Per phase, one for each frequency.
          items:
            maximum: 10000000.0
            minimum: 1.0e-06
            type: number
          title: Resistance
          type: array
        x_ohm:
          description: Negative where it is capacitive.
          items:
            maximum: 10000000.0
            minimum: -10000000.0
            type: number
          title: Reactance
          type: array
        includes_loads:
          default: false
          description: The measurement includes the plant's loads and motors.
          title: Existing plant
          type: boolean
      required:
      - type
      - frequency_hz
      - r_ohm
      - x_ohm
      title: MeasuredImpedance
      type: object
    EngineMotor:
      additionalProperties: false
      description: A motor that is connected directly, without a converter.
      properties:
        name:
          anyOf:
          - type: string
          - type: 'null'
          default: null
          description: As on your drawings.
          title: Name
        rated_kva:
          description: Of one machine.
          maximum: 5000000
          minimum: 0.01
          title: Rated apparent power
          type: number
        subtransient_pct:
          description: 'For a motor, rated over starting current: 5 times the rated
            current gives 20 %.'
          maximum: 100
          minimum: 1
          title: Subtransient reactance x″
          type: number
        count:
          default: 1
          description: Equal machines, each started on its own.
          maximum: 1000
          minimum: 1
          title: Number
          type: integer
        r_over_x:
          default: 0.1
          description: Resistance over reactance at the signal frequency.
          maximum: 5
          minimum: 0
          title: R/X ratio
          type: number
        reactance_factor:
          anyOf:
          - maximum: 2
            minimum: 0.1
            type: number
          - type: 'null'
          default: null
          description: Without it 1, or 0.65 for a motor under PNE 33 3430-6.
          title: Reactance factor K
        start_ratio:
          anyOf:
          - maximum: 100
            minimum: 0.1
            type: number
          - type: 'null'
          default: null
          description: Starting over rated current, with its soft starter if any.
          title: Starting current ratio
        start_cos_phi:
          anyOf:
          - maximum: 1
            minimum: 0.01
            type: number
          - type: 'null'
          default: null
          description: From the data sheet. Without it, the worst is taken.
          title: Power factor at the start
        phase:
          anyOf:
          - enum:
            - L1
            - L2
            - L3
            - unknown
            type: string
          - type: 'null'
          default: null
          description: The one phase of a 230 V unit. Without it, the unit is three-phase.
          title: Phase
        type:
          const: motor
          title: Type
          type: string
        cos_phi:
          default: 0.85
          description: At rated load.
          maximum: 1
          minimum: 0.05
          title: Power factor cos φ
          type: number
        appliance:
          anyOf:
          - const: heat_pump
            type: string
          - type: 'null'
          default: null
          description: It then has this name in the diagram and the letter.
          title: Appliance
        device_type:
          anyOf:
          - type: string
          - type: 'null'
          default: null
          description: Maker and model, exactly as in the operator's list.
          title: Device type
      required:
      - rated_kva
      - subtransient_pct
      - type
      title: Motor
      type: object
    EngineNetworkConnection:
      additionalProperties: false
      description: The bus of a network at which an installation is connected, and
        how that network is run.
      properties:
        transmitter_bus:
          description: Its id in the network's file.
          title: Transmitter's bus
          type: string
        injection:
          default: parallel
          enum:
          - parallel
          - series
          title: Injection
          type: string
        light_load_pct:
          default: 25
          description: As a share of the loads in the file.
          maximum: 100
          minimum: 0
          title: Light load
          type: number
        states:
          default: []
          items:
            $ref: '#/components/schemas/EngineSwitchingState'
          maxItems: 20
          title: States
          type: array
        connected:
          default: []
          items:
            $ref: '#/components/schemas/EngineConnected'
          title: Connected
          type: array
        unplaced:
          anyOf:
          - maximum: 1000000
            minimum: 0
            type: integer
          - type: 'null'
          default: null
          title: Unplaced
        holds_own_plant:
          anyOf:
          - type: boolean
          - type: 'null'
          default: null
          title: Holds Own Plant
        version:
          anyOf:
          - type: string
          - type: 'null'
          default: null
          title: Version
        bus:
          description: Its id in the network's file.
          title: Bus
          type: string
      required:
      - transmitter_bus
      - bus
      title: NetworkConnection
      type: object
    EngineNetworkLevels:
      description: What the installation does to the signal in the whole network,
        at one ripple frequency.
      properties:
        frequency_hz:
          title: Frequency Hz
          type: number
        exact:
          title: Exact
          type: boolean
        affected:
          items:
            $ref: '#/components/schemas/EngineAffectedBus'
          title: Affected
          type: array
        situations:
          items:
            $ref: '#/components/schemas/EngineSituationLevels'
          title: Situations
          type: array
        is_settled:
          default: true
          title: Is Settled
          type: boolean
        states:
          default: []
          items:
            $ref: '#/components/schemas/EngineStateEffect'
          title: States
          type: array
        unserved_in:
          default: []
          items:
            type: string
          title: Unserved In
          type: array
        doubts:
          default: []
          items:
            $ref: '#/components/schemas/EnginePhrase'
          title: Doubts
          type: array
      required:
      - frequency_hz
      - exact
      - affected
      - situations
      title: NetworkLevels
      type: object
    EngineNormalOperation:
      additionalProperties: false
      description: A railway's traction current, or a three-phase line's current with
        the places of its conductors.
      properties:
        current_ka:
          anyOf:
          - maximum: 200
            minimum: 0.0001
            type: number
          - type: 'null'
          default: null
          description: Along the whole route. Or give diagrams.
          title: Current
        from_start:
          anyOf:
          - items:
              $ref: '#/components/schemas/EngineDiagramPoint'
            maxItems: 500
            minItems: 1
            type: array
          - type: 'null'
          default: null
          description: 'One row for each place: km from the route''s start, then kA.'
          title: Fed from the route's start
        from_end:
          anyOf:
          - items:
              $ref: '#/components/schemas/EngineDiagramPoint'
            maxItems: 500
            minItems: 1
            type: array
          - type: 'null'
          default: null
          description: The same, also in km from the route's start.
          title: Fed from the route's end
        measured_v:
          anyOf:
          - maximum: 1000000.0
            minimum: 0
            type: number
          - type: 'null'
          default: null
          description: It replaces the calculated one.
          title: Measured voltage
        measured_at_a:
          anyOf:
          - maximum: 200000
            minimum: 0.01
            type: number
          - type: 'null'
          default: null
          title: Current during the measurement
        phases_m:
          anyOf:
          - items:
              items:
                maximum: 500
                minimum: -500
                type: number
              maxItems: 2
              minItems: 2
              type: array
            maxItems: 3
            minItems: 3
            type: array
          - type: 'null'
          default: null
          description: 'Three rows, L1 to L3: m to the right of the axis, then m above
            the ground.'
          title: Phase conductors
        earth_wires:
          default: []
          description: 'One row each: m to the right, height in m, Ω/km, and mean
            geometric radius in mm.'
          items:
            $ref: '#/components/schemas/EngineEarthWire'
          maxItems: 6
          title: Earth wires
          type: array
      title: NormalOperation
      type: object
    EnginePhaseLoad:
      additionalProperties: false
      description: |-
        A load between two phases, which a Steinmetz circuit may balance.

        That circuit has a capacitor across the next pair of phases, and a reactor across the third.
      properties:
        name:
          anyOf:
          - type: string
          - type: 'null'
          default: null
          description: As on your drawings.
          title: Name
        power_kw:
          description: 'Without directly connected motors: add those separately.'
          maximum: 5000000
          minimum: 0.01
          title: Full load
          type: number
        min_power_kw:
          anyOf:
          - maximum: 5000000
            minimum: 0
            type: number
          - type: 'null'
          default: null
          description: At night or at weekends. Without it, a quarter of the full
            load.
          title: Lowest load
        cos_phi:
          default: 1
          description: Before compensation.
          maximum: 1
          minimum: 0.05
          title: Power factor cos φ
          type: number
        type:
          const: phase_load
          title: Type
          type: string
        phases:
          default: L1-L2
          description: Between which the load is connected.
          enum:
          - L1-L2
          - L2-L3
          - L3-L1
          title: Phases
          type: string
        capacitor_kvar:
          default: 0
          description: Of a Steinmetz circuit, usually the full load over √3.
          maximum: 5000000
          minimum: 0
          title: Balancing capacitor
          type: number
        reactor_kvar:
          default: 0
          description: Usually as large as the capacitor.
          maximum: 5000000
          minimum: 0
          title: Balancing reactor
          type: number
        detuning_pct:
          default: 0
          description: Of the balancing capacitor.
          maximum: 30
          minimum: 0
          title: Detuning p
          type: number
        balancing:
          default: switched
          description: How the circuit is controlled.
          enum:
          - switched
          - follows_load
          title: Balancing
          type: string
        quality_factor:
          default: 30
          description: Reactance of the reactor over its resistance.
          maximum: 1000000000.0
          minimum: 1
          title: Quality factor
          type: number
      required:
      - power_kw
      - type
      title: PhaseLoad
      type: object
    EnginePhrase:
      description: 'A text that can be shown in any language: an English template,
        and the values for its braces.'
      properties:
        template:
          title: Template
          type: string
        values:
          additionalProperties:
            anyOf:
            - type: number
            - type: string
            - $ref: '#/components/schemas/EnginePhrase'
            - items:
                $ref: '#/components/schemas/EnginePhrase'
              type: array
          default: {}
          title: Values
          type: object
      required:
      - template
      title: Phrase
      type: object
    EnginePipe:
      additionalProperties: false
      description: What is needed to calculate a pipeline's voltage to soil.
      properties:
        diameter_mm:
          description: Of the steel. A pipe of DN 600 has 610 mm.
          maximum: 5000
          minimum: 10
          title: Outer diameter
          type: number
        coating_ohm_m2:
          description: As measured against remote earth. 100 kΩ·m² are 100000 Ω·m².
          maximum: 1000000000.0
          minimum: 1
          title: Specific coating resistance
          type: number
        start:
          description: If it is earthed there, add an earthing point at km 0.
          enum:
          - insulated
          - continues
          title: At its start the pipe
          type: string
        end:
          description: If it is earthed there, add an earthing point there.
          enum:
          - insulated
          - continues
          title: At its end the pipe
          type: string
        coating_mm:
          default: 3
          maximum: 100
          minimum: 0.05
          title: Thickness of the coating
          type: number
        coating_permittivity:
          default: 2.3
          description: Polyethylene has 2.3.
          maximum: 100
          minimum: 1
          title: Relative permittivity of the coating
          type: number
        steel_ohm_mm2_per_m:
          default: 0.18
          maximum: 2
          minimum: 0.01
          title: Resistivity of the steel
          type: number
        steel_permeability:
          default: 300
          maximum: 5000
          minimum: 1
          title: Relative permeability of the steel
          type: number
        earths:
          default: []
          items:
            $ref: '#/components/schemas/EnginePipeEarth'
          maxItems: 200
          title: Earths
          type: array
        joints_km:
          default: []
          description: Their places along the pipe from its start. Leave out bridged
            ones.
          items:
            maximum: 1000000.0
            minimum: 0
            type: number
          maxItems: 100
          title: Insulating joints
          type: array
      required:
      - diameter_mm
      - coating_ohm_m2
      - start
      - end
      title: Pipe
      type: object
    EnginePipeCurves:
      description: The pipe as the case describes it, and as each remedy would leave
        it.
      properties:
        earths_km:
          items:
            type: number
          title: Earths Km
          type: array
        joints_km:
          items:
            type: number
          title: Joints Km
          type: array
        fault:
          anyOf:
          - $ref: '#/components/schemas/EngineVoltageToSoil'
          - type: 'null'
          default: null
        normal:
          anyOf:
          - $ref: '#/components/schemas/EngineVoltageToSoil'
          - type: 'null'
          default: null
        length_km:
          title: Length Km
          type: number
        worst_km:
          anyOf:
          - type: number
          - type: 'null'
          default: null
          title: Worst Km
        corrosion_limit_v:
          anyOf:
          - type: number
          - type: 'null'
          default: null
          title: Corrosion Limit V
        remedies:
          additionalProperties:
            $ref: '#/components/schemas/EnginePipeVoltages'
          default: {}
          title: Remedies
          type: object
      required:
      - earths_km
      - joints_km
      - length_km
      title: PipeCurves
      type: object
    EnginePipeEarth:
      additionalProperties: false
      description: 'An earthing point: an electrode that drains alternating current
        from the pipe.'
      properties:
        at_km:
          description: Along the pipe from its start.
          maximum: 1000000.0
          minimum: 0
          title: Place
          type: number
        earth_ohm:
          description: Of its electrode, with the decoupler.
          maximum: 10000
          minimum: 0.001
          title: Earthing resistance
          type: number
      required:
      - at_km
      - earth_ohm
      title: PipeEarth
      type: object
    EnginePipeVoltages:
      description: A pipe with its earths and joints, and its voltages to soil as
        far as they were calculated.
      properties:
        earths_km:
          items:
            type: number
          title: Earths Km
          type: array
        joints_km:
          items:
            type: number
          title: Joints Km
          type: array
        fault:
          anyOf:
          - $ref: '#/components/schemas/EngineVoltageToSoil'
          - type: 'null'
          default: null
        normal:
          anyOf:
          - $ref: '#/components/schemas/EngineVoltageToSoil'
          - type: 'null'
          default: null
      required:
      - earths_km
      - joints_km
      title: PipeVoltages
      type: object
    EnginePlaceInNetwork:
      additionalProperties: false
      description: The bus at which an installation is connected, with the network's
        switching states and approvals.
      properties:
        bus:
          description: Its id in the network's file.
          title: Bus
          type: string
        version:
          anyOf:
          - type: string
          - type: 'null'
          default: null
          title: Version
        states:
          default: []
          items:
            $ref: '#/components/schemas/EngineSwitchingState'
          maxItems: 20
          title: States
          type: array
        connected:
          default: []
          items:
            $ref: '#/components/schemas/EnginePlantAtBus'
          title: Connected
          type: array
      required:
      - bus
      title: PlaceInNetwork
      type: object
    EnginePlan:
      description: A map of one source and the target. Its points are km east and
        north of the target's middle.
      properties:
        source:
          items:
            items:
              type: number
            type: array
          title: Source
          type: array
        source_length_km:
          title: Source Length Km
          type: number
        target_pieces:
          items:
            items:
              items:
                type: number
              type: array
            type: array
          title: Target Pieces
          type: array
        target_v_per_km:
          items:
            type: number
          title: Target V Per Km
          type: array
        crossings:
          items:
            items:
              type: number
            type: array
          title: Crossings
          type: array
        fault:
          anyOf:
          - items:
              type: number
            type: array
          - type: 'null'
          default: null
          title: Fault
        worst_place:
          anyOf:
          - items:
              type: number
            type: array
          - type: 'null'
          default: null
          title: Worst Place
        earths:
          anyOf:
          - items:
              items:
                type: number
              type: array
            type: array
          - type: 'null'
          default: null
          title: Earths
        joints:
          anyOf:
          - items:
              items:
                type: number
              type: array
            type: array
          - type: 'null'
          default: null
          title: Joints
      required:
      - source
      - source_length_km
      - target_pieces
      - target_v_per_km
      - crossings
      title: Plan
      type: object
    EnginePlanningLimitOverride:
      additionalProperties: false
      description: The operator's own value for one of the planning limits.
      properties:
        limit:
          title: Limit
          type: string
        value:
          description: In the limit's own unit.
          maximum: 10000000.0
          minimum: 0
          title: Value
          type: number
        reason:
          anyOf:
          - type: string
          - type: 'null'
          default: null
          description: Only engineers read it. Applicants see the value without it.
          title: Reason
      required:
      - limit
      - value
      title: PlanningLimitOverride
      type: object
    EnginePlantAtBus:
      additionalProperties: false
      description: An approved installation at a bus of a network.
      properties:
        equipment:
          items:
            discriminator:
              mapping:
                active_filter: '#/components/schemas/EngineActiveFilter'
                blocking_circuit: '#/components/schemas/EngineBlockingCircuit'
                capacitor_bank: '#/components/schemas/EngineCapacitorBank'
                component_bank: '#/components/schemas/EngineComponentBank'
                generator: '#/components/schemas/EngineGenerator'
                inverter: '#/components/schemas/EngineInverter'
                lighting: '#/components/schemas/EngineLighting'
                line: '#/components/schemas/EngineLine'
                load: '#/components/schemas/EngineLoad'
                measured_impedance: '#/components/schemas/EngineMeasuredImpedance'
                motor: '#/components/schemas/EngineMotor'
                phase_load: '#/components/schemas/EnginePhaseLoad'
                rectifier_load: '#/components/schemas/EngineRectifierLoad'
                transformer: '#/components/schemas/EngineTransformer'
              propertyName: type
            oneOf:
            - $ref: '#/components/schemas/EngineTransformer'
            - $ref: '#/components/schemas/EngineLine'
            - $ref: '#/components/schemas/EngineBlockingCircuit'
            - $ref: '#/components/schemas/EngineCapacitorBank'
            - $ref: '#/components/schemas/EngineLoad'
            - $ref: '#/components/schemas/EngineMotor'
            - $ref: '#/components/schemas/EngineGenerator'
            - $ref: '#/components/schemas/EngineInverter'
            - $ref: '#/components/schemas/EngineComponentBank'
            - $ref: '#/components/schemas/EngineRectifierLoad'
            - $ref: '#/components/schemas/EngineLighting'
            - $ref: '#/components/schemas/EngineActiveFilter'
            - $ref: '#/components/schemas/EnginePhaseLoad'
            - $ref: '#/components/schemas/EngineMeasuredImpedance'
          title: Equipment
          type: array
        contracted_kva:
          anyOf:
          - maximum: 5000000
            minimum: 0.01
            type: number
          - type: 'null'
          default: null
          title: Contracted Kva
        export_limit_kw:
          anyOf:
          - maximum: 5000000
            minimum: 0
            type: number
          - type: 'null'
          default: null
          title: Export Limit Kw
        import_limit_kw:
          anyOf:
          - maximum: 5000000
            minimum: 0
            type: number
          - type: 'null'
          default: null
          title: Import Limit Kw
        bus:
          title: Bus
          type: string
      required:
      - equipment
      - bus
      title: PlantAtBus
      type: object
    EnginePlantOnFeed:
      additionalProperties: false
      description: An approved installation that loads a feed. It hangs as far down
        the feed as its voltage allows.
      properties:
        equipment:
          items:
            discriminator:
              mapping:
                active_filter: '#/components/schemas/EngineActiveFilter'
                blocking_circuit: '#/components/schemas/EngineBlockingCircuit'
                capacitor_bank: '#/components/schemas/EngineCapacitorBank'
                component_bank: '#/components/schemas/EngineComponentBank'
                generator: '#/components/schemas/EngineGenerator'
                inverter: '#/components/schemas/EngineInverter'
                lighting: '#/components/schemas/EngineLighting'
                line: '#/components/schemas/EngineLine'
                load: '#/components/schemas/EngineLoad'
                measured_impedance: '#/components/schemas/EngineMeasuredImpedance'
                motor: '#/components/schemas/EngineMotor'
                phase_load: '#/components/schemas/EnginePhaseLoad'
                rectifier_load: '#/components/schemas/EngineRectifierLoad'
                transformer: '#/components/schemas/EngineTransformer'
              propertyName: type
            oneOf:
            - $ref: '#/components/schemas/EngineTransformer'
            - $ref: '#/components/schemas/EngineLine'
            - $ref: '#/components/schemas/EngineBlockingCircuit'
            - $ref: '#/components/schemas/EngineCapacitorBank'
            - $ref: '#/components/schemas/EngineLoad'
            - $ref: '#/components/schemas/EngineMotor'
            - $ref: '#/components/schemas/EngineGenerator'
            - $ref: '#/components/schemas/EngineInverter'
            - $ref: '#/components/schemas/EngineComponentBank'
            - $ref: '#/components/schemas/EngineRectifierLoad'
            - $ref: '#/components/schemas/EngineLighting'
            - $ref: '#/components/schemas/EngineActiveFilter'
            - $ref: '#/components/schemas/EnginePhaseLoad'
            - $ref: '#/components/schemas/EngineMeasuredImpedance'
          title: Equipment
          type: array
        contracted_kva:
          anyOf:
          - maximum: 5000000
            minimum: 0.01
            type: number
          - type: 'null'
          default: null
          title: Contracted Kva
        export_limit_kw:
          anyOf:
          - maximum: 5000000
            minimum: 0
            type: number
          - type: 'null'
          default: null
          title: Export Limit Kw
        import_limit_kw:
          anyOf:
          - maximum: 5000000
            minimum: 0
            type: number
          - type: 'null'
          default: null
          title: Import Limit Kw
        nominal_kv:
          anyOf:
          - maximum: 420
            minimum: 0.1
            type: number
          - type: 'null'
          default: null
          title: Nominal Kv
      required:
      - equipment
      title: PlantOnFeed
      type: object
    EngineProfileStop:
      description: The voltage at one bus of a profile, in % of its nominal voltage.
      properties:
        place:
          $ref: '#/components/schemas/EnginePhrase'
        km:
          title: Km
          type: number
        previous:
          anyOf:
          - type: integer
          - type: 'null'
          default: null
          title: Previous
        is_connection:
          default: false
          title: Is Connection
          type: boolean
        before_pct:
          title: Before Pct
          type: number
        after_pct:
          title: After Pct
          type: number
        without_generation_pct:
          anyOf:
          - type: number
          - type: 'null'
          default: null
          title: Without Generation Pct
      required:
      - place
      - km
      - before_pct
      - after_pct
      title: ProfileStop
      type: object
    EngineProtection:
      additionalProperties: false
      description: What is known of the target and of prices, for sizing and costing
        the measures.
      properties:
        cores:
          anyOf:
          - maximum: 10000
            minimum: 1
            type: integer
          - type: 'null'
          default: null
          description: Of the main cable; twice its pairs.
          title: Cores
        spare_cores:
          anyOf:
          - maximum: 10000
            minimum: 1
            type: integer
          - type: 'null'
          default: null
          description: That could be earthed at both ends.
          title: Spare cores
        core_diameter_mm:
          anyOf:
          - maximum: 0.9
            minimum: 0.35
            type: number
          - type: 'null'
          default: null
          title: Core diameter
        sheath_ohm_per_km:
          anyOf:
          - maximum: 10000
            minimum: 0.001
            type: number
          - type: 'null'
          default: null
          title: Resistance of the sheath
        main_cable_km:
          anyOf:
          - maximum: 2000
            minimum: 0.001
            type: number
          - type: 'null'
          default: null
          description: From exchange to cabinet. Without it, the whole target.
          title: Main cable
        distribution_emf_v:
          default: 0
          description: The part of the fault voltage in the distribution cable.
          maximum: 1000000.0
          minimum: 0
          title: Voltage beyond the cabinet
          type: number
        exchange_earth_ohm:
          default: 0.5
          maximum: 10000
          minimum: 0.001
          title: Earthing of the exchange
          type: number
        cabinet_earth_ohm:
          anyOf:
          - maximum: 10000
            minimum: 0.001
            type: number
          - type: 'null'
          default: null
          description: Or add its electrodes.
          title: Earthing of the cabinet
        cabinet_electrodes:
          default: []
          items:
            $ref: '#/components/schemas/EngineElectrode'
          maxItems: 20
          title: Cabinet Electrodes
          type: array
        arrester_eur:
          anyOf:
          - maximum: 100000000.0
            minimum: 0
            type: number
          - type: 'null'
          default: null
          description: With its holder, fitted.
          title: Price of an arrester
        terminations_eur:
          anyOf:
          - maximum: 100000000.0
            minimum: 0
            type: number
          - type: 'null'
          default: null
          description: Only if arresters need them.
          title: New terminations
        reduction_unit_eur:
          anyOf:
          - maximum: 100000000.0
            minimum: 0
            type: number
          - type: 'null'
          default: null
          title: Price of a reduction unit
        shielded_cable_eur_per_km:
          anyOf:
          - maximum: 100000000.0
            minimum: 0
            type: number
          - type: 'null'
          default: null
          description: Laid.
          title: Price of shielded cable
        conductor_eur_per_km:
          anyOf:
          - maximum: 100000000.0
            minimum: 0
            type: number
          - type: 'null'
          default: null
          description: Laid.
          title: Price of a compensation conductor
        fibre_eur_per_km:
          anyOf:
          - maximum: 100000000.0
            minimum: 0
            type: number
          - type: 'null'
          default: null
          description: Laid.
          title: Price of fibre
        pipe_earth_ohm:
          default: 2
          description: The resistance that each can be built with.
          maximum: 10000
          minimum: 0.001
          title: New earthing points of a pipe
          type: number
        built_later:
          anyOf:
          - enum:
            - source
            - target
            type: string
          - type: 'null'
          default: null
          description: This decides who pays.
          title: Built or changed later
      title: Protection
      type: object
    EngineQuantity:
      description: 'One line of a finding''s working: an input, an intermediate value
        or the result.'
      properties:
        name:
          title: Name
          type: string
        label:
          $ref: '#/components/schemas/EnginePhrase'
        value:
          title: Value
          type: number
        unit:
          title: Unit
          type: string
        formula:
          anyOf:
          - type: string
          - type: 'null'
          default: null
          title: Formula
      required:
      - name
      - label
      - value
      - unit
      title: Quantity
      type: object
    EngineRectifierLoad:
      additionalProperties: false
      description: A load behind a rectifier, such as a drive or a power supply.
      properties:
        name:
          anyOf:
          - type: string
          - type: 'null'
          default: null
          description: As on your drawings.
          title: Name
        power_kw:
          description: 'Without directly connected motors: add those separately.'
          maximum: 5000000
          minimum: 0.01
          title: Full load
          type: number
        min_power_kw:
          anyOf:
          - maximum: 5000000
            minimum: 0
            type: number
          - type: 'null'
          default: null
          description: At night or at weekends. Without it, a quarter of the full
            load.
          title: Lowest load
        cos_phi:
          default: 1
          description: Before compensation.
          maximum: 1
          minimum: 0.05
          title: Power factor cos φ
          type: number
        type:
          const: rectifier_load
          title: Type
          type: string
        smoothing:
          default: capacitor
          description: Power supplies and most drives have capacitors.
          enum:
          - capacitor
          - reactor
          title: Smoothing
          type: string
      required:
      - power_kw
      - type
      title: RectifierLoad
      type: object
    EngineReduction:
      additionalProperties: false
      description: The factors of one section, on the side of both lines.
      properties:
        sheath:
          anyOf:
          - type: number
          - enum:
            - laminated
            - lead
            - corrugated_steel
            - aluminium_smooth
            - aluminium_corrugated
            type: string
          - type: 'null'
          default: null
          title: Sheath
        environment:
          anyOf:
          - type: number
          - enum:
            - rail_tunnel
            - city_centre
            - inner_city
            - outer_city
            - suburb
            - outskirts_half_open
            - outskirts_open
            - country_with_roads
            - country
            type: string
          - type: 'null'
          default: null
          description: Only with the standard soil.
          title: Environment
        earth_wire:
          anyOf:
          - type: number
          - enum:
            - al_st_185_300
            - al_st_95_105
            - al_st_44
            - bronze_50
            - bronze_70
            - steel_50
            - steel_70
            - steel_copper_50
            - steel_copper_70
            type: string
          - type: 'null'
          default: null
          title: Earth wire
        rails:
          anyOf:
          - type: number
          - enum:
            - unelectrified
            - unelectrified_station
            - tracks_1_2
            - tracks_3_6
            - tracks_7_plus
            type: string
          - type: 'null'
          default: null
          title: Rails
        power_sheath:
          anyOf:
          - maximum: 1
            minimum: 0.001
            type: number
          - type: 'null'
          default: null
          description: From its maker.
          title: Sheath of the power cable
      title: Reduction
      type: object
    EngineRemedy:
      description: A change that makes a failing case acceptable. The changed case
        was assessed, and does not fail.
      properties:
        kind:
          title: Kind
          type: string
        summary:
          title: Summary
          type: string
        wording:
          $ref: '#/components/schemas/EnginePhrase'
        order:
          anyOf:
          - $ref: '#/components/schemas/EnginePhrase'
          - type: 'null'
          default: null
        details:
          items:
            $ref: '#/components/schemas/EnginePhrase'
          title: Details
          type: array
        verdict:
          enum:
          - pass
          - review
          - fail
          title: Verdict
          type: string
        recommended:
          default: false
          title: Recommended
          type: boolean
        findings:
          items:
            $ref: '#/components/schemas/EngineFinding'
          title: Findings
          type: array
        curve:
          anyOf:
          - $ref: '#/components/schemas/EngineCurve'
          - type: 'null'
          default: null
        case:
          additionalProperties: true
          title: Case
          type: object
      required:
      - kind
      - summary
      - wording
      - details
      - verdict
      - findings
      - case
      title: Remedy
      type: object
    EngineReport:
      description: 'The engine''s answer to a case: a verdict, the findings behind
        it, and what they rest on.'
      properties:
        format:
          default: 1
          title: Format
          type: integer
        kind:
          title: Kind
          type: string
          enum:
          - ripple
          - capacity
          - interference
        verdict:
          enum:
          - pass
          - review
          - fail
          title: Verdict
          type: string
        message:
          title: Message
          type: string
        wording:
          $ref: '#/components/schemas/EnginePhrase'
        cause:
          anyOf:
          - $ref: '#/components/schemas/EnginePhrase'
          - type: 'null'
          default: null
        gist:
          anyOf:
          - $ref: '#/components/schemas/EnginePhrase'
          - type: 'null'
          default: null
        findings:
          items:
            $ref: '#/components/schemas/EngineFinding'
          title: Findings
          type: array
        assumptions:
          items:
            $ref: '#/components/schemas/EngineAssumption'
          title: Assumptions
          type: array
        remedies:
          default: []
          items:
            $ref: '#/components/schemas/EngineRemedy'
          title: Remedies
          type: array
        no_remedy:
          anyOf:
          - $ref: '#/components/schemas/EnginePhrase'
          - type: 'null'
          default: null
        protection:
          default: []
          items:
            $ref: '#/components/schemas/EngineMeasure'
          title: Protection
          type: array
        payer:
          anyOf:
          - $ref: '#/components/schemas/EnginePhrase'
          - type: 'null'
          default: null
        contribution:
          anyOf:
          - $ref: '#/components/schemas/EngineContribution'
          - type: 'null'
          default: null
        network:
          anyOf:
          - items:
              $ref: '#/components/schemas/EngineNetworkLevels'
            type: array
          - type: 'null'
          default: null
          title: Network
        curves:
          $ref: '#/components/schemas/EngineCurves'
        engine_version:
          title: Engine Version
          type: string
        rulebook:
          title: Rulebook
          type: string
        edition:
          title: Edition
          type: string
      required:
      - kind
      - verdict
      - message
      - wording
      - findings
      - assumptions
      - curves
      - engine_version
      - rulebook
      - edition
      title: Report
      type: object
    EngineResonance:
      description: A dip (`series`) or a peak (`parallel`) of the impedance over the
        frequency.
      properties:
        kind:
          enum:
          - series
          - parallel
          title: Kind
          type: string
        frequency_hz:
          title: Frequency Hz
          type: number
        impedance_ohm:
          title: Impedance Ohm
          type: number
      required:
      - kind
      - frequency_hz
      - impedance_ohm
      title: Resonance
      type: object
    EngineRippleCase:
      additionalProperties: false
      description: Everything a ripple-control review needs. However it is built,
        faulty data raises `CaseError`.
      properties:
        kind:
          const: ripple
          title: Kind
          type: string
        rulebook:
          enum:
          - tor-d3
          - pne-33-3430-6
          title: Rulebook
          type: string
        grid:
          $ref: '#/components/schemas/EngineGrid'
        installation:
          $ref: '#/components/schemas/EngineInstallation'
        sweep:
          $ref: '#/components/schemas/EngineSweepRange'
          default:
            start_hz: 50.0
            stop_hz: 2500.0
      required:
      - kind
      - rulebook
      - grid
      - installation
      title: RippleCase
      type: object
    EngineSecondLine:
      additionalProperties: false
      description: Another overhead line beside the source, whose earth wire screens
        too (TE 1, eq. 13).
      properties:
        earth_wire:
          anyOf:
          - type: number
          - enum:
            - al_st_185_300
            - al_st_95_105
            - al_st_44
            - bronze_50
            - bronze_70
            - steel_50
            - steel_70
            - steel_copper_50
            - steel_copper_70
            type: string
          title: Earth wire
        distance_m:
          description: From the first line; it counts up to 50 m.
          maximum: 50
          minimum: 0
          title: Distance
          type: number
        same_stations:
          default: false
          description: Both lines run between the same stations.
          title: Same stations
          type: boolean
      required:
      - earth_wire
      - distance_m
      title: SecondLine
      type: object
    EngineSection:
      additionalProperties: false
      description: 'A straight piece of the target: its distances from the source,
        and its length along the source.'
      properties:
        start_distance_m:
          maximum: 20000
          minimum: 0
          title: Start Distance M
          type: number
        end_distance_m:
          maximum: 20000
          minimum: 0
          title: End Distance M
          type: number
        length_km:
          maximum: 500
          minimum: 0.0001
          title: Length Km
          type: number
        reversed:
          default: false
          title: Reversed
          type: boolean
        reduction:
          anyOf:
          - $ref: '#/components/schemas/EngineReduction'
          - type: 'null'
          default: null
      required:
      - start_distance_m
      - end_distance_m
      - length_km
      title: Section
      type: object
    EngineSectionTable:
      description: The sections of one source, in the columns of TE 1's table 3-1.
        Each list has an entry for each.
      properties:
        at_km:
          items:
            type: number
          title: At Km
          type: array
        start_m:
          items:
            type: number
          title: Start M
          type: array
        end_m:
          items:
            type: number
          title: End M
          type: array
        crosses:
          items:
            type: boolean
          title: Crosses
          type: array
        v_per_ka_km:
          items:
            type: number
          title: V Per Ka Km
          type: array
        length_km:
          items:
            type: number
          title: Length Km
          type: array
        source_factor:
          items:
            type: number
          title: Source Factor
          type: array
        sheath:
          items:
            type: number
          title: Sheath
          type: array
        environment:
          items:
            type: number
          title: Environment
          type: array
        product:
          items:
            type: number
          title: Product
          type: array
        reciprocal:
          items:
            type: number
          title: Reciprocal
          type: array
        used:
          items:
            type: number
          title: Used
          type: array
        v_per_ka:
          items:
            type: number
          title: V Per Ka
          type: array
        total_v_per_ka:
          title: Total V Per Ka
          type: number
        within_m:
          title: Within M
          type: number
        within_v_per_ka:
          title: Within V Per Ka
          type: number
      required:
      - at_km
      - start_m
      - end_m
      - crosses
      - v_per_ka_km
      - length_km
      - source_factor
      - sheath
      - environment
      - product
      - reciprocal
      - used
      - v_per_ka
      - total_v_per_ka
      - within_m
      - within_v_per_ka
      title: SectionTable
      type: object
    EngineSetting:
      description: How one element stands in an operating state. It has only the fields
        that suit the element.
      properties:
        path:
          title: Path
          type: string
        designator:
          title: Designator
          type: string
        label:
          anyOf:
          - $ref: '#/components/schemas/EnginePhrase'
          - type: 'null'
          default: null
        steps_on:
          anyOf:
          - items:
              type: integer
            type: array
          - type: 'null'
          default: null
          title: Steps On
        output_kvar:
          anyOf:
          - type: number
          - type: 'null'
          default: null
          title: Output Kvar
        power_kw:
          anyOf:
          - type: number
          - type: 'null'
          default: null
          title: Power Kw
        running:
          anyOf:
          - type: integer
          - type: 'null'
          default: null
          title: Running
        balancing:
          anyOf:
          - type: boolean
          - type: 'null'
          default: null
          title: Balancing
      required:
      - path
      - designator
      title: Setting
      type: object
    EngineSheathPoint:
      additionalProperties: false
      description: The factor of a steel sheath at one voltage along it.
      properties:
        v_per_km:
          maximum: 100000
          minimum: 0
          title: V Per Km
          type: number
        factor:
          maximum: 1
          minimum: 0.001
          title: Factor
          type: number
      required:
      - v_per_km
      - factor
      title: SheathPoint
      type: object
    EngineShortCircuit:
      additionalProperties: false
      description: A short circuit to earth on the source, whose current returns through
        the soil.
      properties:
        current_ka:
          anyOf:
          - maximum: 200
            minimum: 0.0001
            type: number
          - type: 'null'
          default: null
          description: Along the whole route. Or give diagrams.
          title: Current
        from_start:
          anyOf:
          - items:
              $ref: '#/components/schemas/EngineDiagramPoint'
            maxItems: 500
            minItems: 1
            type: array
          - type: 'null'
          default: null
          description: 'One row for each place: km from the route''s start, then kA.'
          title: Fed from the route's start
        from_end:
          anyOf:
          - items:
              $ref: '#/components/schemas/EngineDiagramPoint'
            maxItems: 500
            minItems: 1
            type: array
          - type: 'null'
          default: null
          description: The same, also in km from the route's start.
          title: Fed from the route's end
        measured_v:
          anyOf:
          - maximum: 1000000.0
            minimum: 0
            type: number
          - type: 'null'
          default: null
          description: It replaces the calculated one.
          title: Measured voltage
        measured_at_a:
          anyOf:
          - maximum: 200000
            minimum: 0.01
            type: number
          - type: 'null'
          default: null
          title: Current during the measurement
        duration_s:
          description: Until it is cleared. 150 ms is 0.15 s.
          maximum: 86400
          minimum: 0.005
          title: Duration
          type: number
        three_phase_ka:
          anyOf:
          - maximum: 200
            minimum: 0.0001
            type: number
          - type: 'null'
          default: null
          description: To estimate the current, as 0.7 of this.
          title: Three-phase current I″k3
        earth_potential_rise_v:
          anyOf:
          - maximum: 1000000.0
            minimum: 0
            type: number
          - type: 'null'
          default: null
          description: What the target picks up at a station or mast.
          title: Earth potential rise
        potential_angle_deg:
          anyOf:
          - maximum: 180
            minimum: -180
            type: number
          - type: 'null'
          default: null
          description: Against the induced voltage. Without it, the two add.
          title: Angle of that rise
      required:
      - duration_s
      title: ShortCircuit
      type: object
    EngineSituation:
      description: 'One way in which the network is run: a switching state, a load,
        and whether other plants act.'
      properties:
        state:
          default: 0
          title: State
          type: integer
        heavy_load:
          default: false
          title: Heavy Load
          type: boolean
        connected:
          default: false
          title: Connected
          type: boolean
      title: Situation
      type: object
    EngineSituationLevels:
      description: |-
        The level at each served bus in one situation, in % of the nominal voltage.

        `least_pct` and `greatest_pct` are the extremes over the installation's operating states.
      properties:
        situation:
          $ref: '#/components/schemas/EngineSituation'
        buses:
          items:
            type: string
          title: Buses
          type: array
        before_pct:
          items:
            type: number
          title: Before Pct
          type: array
        least_pct:
          items:
            type: number
          title: Least Pct
          type: array
        greatest_pct:
          items:
            type: number
          title: Greatest Pct
          type: array
        current_a:
          anyOf:
          - type: number
          - type: 'null'
          title: Current A
        change_a:
          title: Change A
          type: number
      required:
      - situation
      - buses
      - before_pct
      - least_pct
      - greatest_pct
      - current_a
      - change_a
      title: SituationLevels
      type: object
    EngineSoilLayers:
      additionalProperties: false
      description: A soil of two layers, such as loam on rock. The lower one has no
        end.
      properties:
        top_ohm_m:
          maximum: 100000
          minimum: 0.1
          title: Resistivity of the top layer
          type: number
        top_thickness_m:
          maximum: 10000
          minimum: 0.1
          title: Thickness of the top layer
          type: number
        bottom_ohm_m:
          maximum: 100000
          minimum: 0.1
          title: Resistivity below it
          type: number
      required:
      - top_ohm_m
      - top_thickness_m
      - bottom_ohm_m
      title: SoilLayers
      type: object
    EngineSoilMeasurement:
      additionalProperties: false
      description: A current fed into one line, and the voltage that it induces in
        a parallel one (TE 1, annex 7).
      properties:
        frequency_hz:
          maximum: 10000
          minimum: 10
          title: Frequency Hz
          type: number
        distance_m:
          maximum: 5000
          minimum: 1
          title: Distance M
          type: number
        length_km:
          maximum: 20
          minimum: 0.01
          title: Length Km
          type: number
        current_a:
          maximum: 10000
          minimum: 0.001
          title: Current A
          type: number
        voltage_v:
          maximum: 10000
          minimum: 1.0e-09
          title: Voltage V
          type: number
      required:
      - frequency_hz
      - distance_m
      - length_km
      - current_a
      - voltage_v
      title: SoilMeasurement
      type: object
    EngineSource:
      additionalProperties: false
      description: The overhead line, power cable or railway that induces the voltage.
        It has a route or sections.
      properties:
        type:
          enum:
          - overhead_line
          - cable
          - railway
          title: Kind of line
          type: string
        frequency_hz:
          description: 50, or 16.7 for most railways.
          maximum: 60
          minimum: 16
          title: Frequency
          type: number
        neutral:
          anyOf:
          - enum:
            - low_impedance
            - temporary_low_impedance
            - compensated
            - isolated
            type: string
          - type: 'null'
          default: null
          description: Needed, except for a railway.
          title: Neutral
        name:
          anyOf:
          - type: string
          - type: 'null'
          default: null
          description: As on your drawings.
          title: Name
        route:
          anyOf:
          - items:
              items:
                type: number
              type: array
            type: array
          - type: 'null'
          default: null
          description: Upload a route, or give sections.
          title: Route
        sections:
          anyOf:
          - items:
              $ref: '#/components/schemas/EngineSection'
            maxItems: 2000
            minItems: 1
            type: array
          - type: 'null'
          default: null
          description: 'One row each: distance at the start and at the end in m, length
            in km, and if wanted the factors of earth wire, sheath and environment.
            A negative length runs backwards. Table 3-1 of TE 1 can be pasted.'
          title: Sections
        start_km:
          default: 0
          description: Where they begin on the diagrams.
          maximum: 4000
          minimum: -2000
          title: Start of the sections
          type: number
        height_m:
          anyOf:
          - maximum: 500
            minimum: -500
            type: number
          - type: 'null'
          default: null
          description: Their mean above the ground; negative for a buried cable.
          title: Conductor height
        least_distance_m:
          anyOf:
          - maximum: 6
            minimum: 0.05
            type: number
          - type: 'null'
          default: null
          description: To lower the usual 6 m of a route, as for an aerial cable.
          title: Least distance
        stations_km:
          anyOf:
          - items:
              maximum: 4000
              minimum: -2000
              type: number
            maxItems: 100
            type: array
          - type: 'null'
          default: null
          description: Their places, counted from the route's start.
          title: Feeding stations
        nominal_kv:
          anyOf:
          - maximum: 420
            minimum: 0.1
            type: number
          - type: 'null'
          default: null
          description: With the screen, it can exempt a cable.
          title: Nominal voltage
        screen:
          anyOf:
          - enum:
            - metal
            - steel_pipe
            type: string
          - type: 'null'
          default: null
          title: Screen of a cable
        cable_entry:
          anyOf:
          - enum:
            - substation
            - transformer_station
            - railway_earth
            type: string
          - type: 'null'
          default: null
          description: Its earth potential rise goes with the fault.
          title: The target enters
        return_conductor:
          default: false
          description: A railway has one, and its rails are a guide value.
          title: Return conductor
          type: boolean
        station_end_effect:
          default: false
          description: The earth wire does better in faults within 3 km of one.
          title: End effect at stations
          type: boolean
        reduction:
          anyOf:
          - $ref: '#/components/schemas/EngineSourceReduction'
          - type: 'null'
          default: null
        stretches:
          default: []
          items:
            $ref: '#/components/schemas/EngineSourceStretch'
          maxItems: 100
          title: Stretches
          type: array
        second_line:
          anyOf:
          - $ref: '#/components/schemas/EngineSecondLine'
          - type: 'null'
          default: null
        fault:
          anyOf:
          - $ref: '#/components/schemas/EngineShortCircuit'
          - type: 'null'
          default: null
        double_earth_fault:
          anyOf:
          - $ref: '#/components/schemas/EngineDoubleEarthFault'
          - type: 'null'
          default: null
        normal:
          anyOf:
          - $ref: '#/components/schemas/EngineNormalOperation'
          - type: 'null'
          default: null
        clearances:
          anyOf:
          - items:
              $ref: '#/components/schemas/EngineClearance'
            type: array
          - type: 'null'
          default: null
          title: Clearances
        nothing_near:
          default: false
          description: No mast, rail or station is within the distances of TE 3 table
            4.
          title: Clearances are kept
          type: boolean
      required:
      - type
      - frequency_hz
      title: Source
      type: object
    EngineSourceCurves:
      description: The charts and the table for one source of induced voltage.
      properties:
        designator:
          title: Designator
          type: string
        method:
          title: Method
          type: string
        nearest_m:
          title: Nearest M
          type: number
        fault_v:
          additionalProperties:
            type: number
          title: Fault V
          type: object
        normal_v:
          additionalProperties:
            type: number
          title: Normal V
          type: object
        along:
          anyOf:
          - $ref: '#/components/schemas/EngineAlong'
          - type: 'null'
          default: null
        fault_profile:
          anyOf:
          - $ref: '#/components/schemas/EngineFaultProfile'
          - type: 'null'
          default: null
        plan:
          anyOf:
          - $ref: '#/components/schemas/EnginePlan'
          - type: 'null'
          default: null
        table:
          $ref: '#/components/schemas/EngineSectionTable'
      required:
      - designator
      - method
      - nearest_m
      - fault_v
      - normal_v
      - table
      title: SourceCurves
      type: object
    EngineSourceReduction:
      additionalProperties: false
      description: The reduction factors on the source's side. They multiply.
      properties:
        earth_wire:
          anyOf:
          - type: number
          - enum:
            - al_st_185_300
            - al_st_95_105
            - al_st_44
            - bronze_50
            - bronze_70
            - steel_50
            - steel_70
            - steel_copper_50
            - steel_copper_70
            type: string
          - type: 'null'
          default: null
          title: Earth wire
        rails:
          anyOf:
          - type: number
          - enum:
            - unelectrified
            - unelectrified_station
            - tracks_1_2
            - tracks_3_6
            - tracks_7_plus
            type: string
          - type: 'null'
          default: null
          title: Rails
        power_sheath:
          anyOf:
          - maximum: 1
            minimum: 0.001
            type: number
          - type: 'null'
          default: null
          description: From its maker.
          title: Sheath of the power cable
      title: SourceReduction
      type: object
    EngineSourceStretch:
      additionalProperties: false
      description: A part of the source that has reduction factors of its own.
      properties:
        from_km:
          description: Counted from the route's start.
          maximum: 4000
          minimum: -2000
          title: From
          type: number
        to_km:
          maximum: 4000
          minimum: -2000
          title: To
          type: number
        earth_wire:
          anyOf:
          - type: number
          - enum:
            - al_st_185_300
            - al_st_95_105
            - al_st_44
            - bronze_50
            - bronze_70
            - steel_50
            - steel_70
            - steel_copper_50
            - steel_copper_70
            type: string
          - type: 'null'
          default: null
          title: Earth wire
        rails:
          anyOf:
          - type: number
          - enum:
            - unelectrified
            - unelectrified_station
            - tracks_1_2
            - tracks_3_6
            - tracks_7_plus
            type: string
          - type: 'null'
          default: null
          title: Rails
        power_sheath:
          anyOf:
          - maximum: 1
            minimum: 0.001
            type: number
          - type: 'null'
          default: null
          description: From its maker.
          title: Sheath of the power cable
      required:
      - from_km
      - to_km
      title: SourceStretch
      type: object
    EngineStateEffect:
      description: What an abnormal switching state does to the network.
      properties:
        name:
          title: Name
          type: string
        cut_off:
          items:
            type: string
          title: Cut Off
          type: array
        idle:
          items:
            type: string
          title: Idle
          type: array
      required:
      - name
      - cut_off
      - idle
      title: StateEffect
      type: object
    EngineStateRanking:
      description: |-
        The operating states of lowest impedance at one ripple frequency, lowest first.

        `scope` says whether they are all states, the lowest ones, or the worst and those that differ from it by
        one position of one switch.
      properties:
        view:
          enum:
          - connection_point
          - simplified
          title: View
          type: string
        frequency_hz:
          title: Frequency Hz
          type: number
        base_ohm:
          title: Base Ohm
          type: number
        limit:
          anyOf:
          - type: number
          - type: 'null'
          default: null
          title: Limit
        state_count:
          anyOf:
          - type: integer
          - type: 'null'
          default: null
          title: State Count
        scope:
          enum:
          - all
          - lowest
          - neighbours
          title: Scope
          type: string
        states:
          items:
            $ref: '#/components/schemas/EngineStateValue'
          title: States
          type: array
      required:
      - view
      - frequency_hz
      - base_ohm
      - scope
      - states
      title: StateRanking
      type: object
    EngineStateValue:
      description: One operating state, with the installation's impedance in it.
      properties:
        impedance_ohm:
          title: Impedance Ohm
          type: number
        phase_deg:
          title: Phase Deg
          type: number
        state:
          items:
            $ref: '#/components/schemas/EngineSetting'
          title: State
          type: array
      required:
      - impedance_ohm
      - phase_deg
      - state
      title: StateValue
      type: object
    EngineSweep:
      description: |-
        The installation's impedance over the frequency, with its least and greatest over all states.

        The lists of numbers have an entry for each of `frequency_hz`.
      properties:
        view:
          enum:
          - connection_point
          - simplified
          - busbar
          title: View
          type: string
        designator:
          anyOf:
          - type: string
          - type: 'null'
          default: null
          title: Designator
        phase:
          anyOf:
          - type: string
          - type: 'null'
          default: null
          title: Phase
        nominal_kv:
          title: Nominal Kv
          type: number
        base_ohm:
          anyOf:
          - type: number
          - type: 'null'
          default: null
          title: Base Ohm
        limit:
          anyOf:
          - type: number
          - type: 'null'
          default: null
          title: Limit
        bound:
          title: Bound
          type: boolean
        frequency_hz:
          items:
            type: number
          title: Frequency Hz
          type: array
        least_ohm:
          items:
            type: number
          title: Least Ohm
          type: array
        greatest_ohm:
          items:
            type: number
          title: Greatest Ohm
          type: array
        least_phase_deg:
          items:
            type: number
          title: Least Phase Deg
          type: array
        greatest_phase_deg:
          items:
            type: number
          title: Greatest Phase Deg
          type: array
        traces:
          items:
            $ref: '#/components/schemas/EngineTrace'
          title: Traces
          type: array
        resonances:
          items:
            $ref: '#/components/schemas/EngineResonance'
          title: Resonances
          type: array
      required:
      - view
      - nominal_kv
      - bound
      - frequency_hz
      - least_ohm
      - greatest_ohm
      - least_phase_deg
      - greatest_phase_deg
      - traces
      - resonances
      title: Sweep
      type: object
    EngineSweepRange:
      additionalProperties: false
      description: The frequencies that the report's curves cover. They are widened
        to hold each ripple frequency.
      properties:
        start_hz:
          default: 50
          maximum: 10000
          minimum: 10
          title: Start Hz
          type: number
        stop_hz:
          default: 2500
          maximum: 10000
          minimum: 10
          title: Stop Hz
          type: number
      title: SweepRange
      type: object
    EngineSwitchingState:
      additionalProperties: false
      description: 'An abnormal switching state of a network: what it opens and closes,
        such as "line 12".'
      properties:
        name:
          title: Name
          type: string
        open:
          default: []
          items:
            type: string
          maxItems: 200
          title: Open
          type: array
        close:
          default: []
          items:
            type: string
          maxItems: 200
          title: Close
          type: array
      required:
      - name
      title: SwitchingState
      type: object
    EngineTarget:
      additionalProperties: false
      description: The telecom line or pipeline in which the voltage is induced.
      properties:
        type:
          enum:
          - telecom
          - pipeline
          title: Kind of line
          type: string
        name:
          anyOf:
          - type: string
          - type: 'null'
          default: null
          description: As on your drawings.
          title: Name
        route:
          anyOf:
          - items:
              items:
                type: number
              type: array
            type: array
          - type: 'null'
          default: null
          description: Needed unless every source has sections.
          title: Route
        height_m:
          default: 0
          description: Above the ground; negative if buried.
          maximum: 500
          minimum: -500
          title: Height
          type: number
        reduction:
          anyOf:
          - $ref: '#/components/schemas/EngineTargetReduction'
          - type: 'null'
          default: null
        stretches:
          default: []
          items:
            $ref: '#/components/schemas/EngineTargetStretch'
          maxItems: 100
          title: Stretches
          type: array
        sheath_curve:
          anyOf:
          - items:
              $ref: '#/components/schemas/EngineSheathPoint'
            maxItems: 200
            type: array
          - type: 'null'
          default: null
          description: 'The maker''s, one row for each point: V/km, then the factor.'
          title: Curve of a steel sheath
        length_km:
          anyOf:
          - maximum: 2000
            minimum: 0.001
            type: number
          - type: 'null'
          default: null
          description: Of the sheath or the pipe. Without it, that of the route or
            of the sections.
          title: Whole length
        urban:
          default: false
          description: A densely built area, where nearer lines alone are examined.
          title: In a town
          type: boolean
        long_distance:
          default: false
          description: Or a railway signalling line.
          title: Long-distance line
          type: boolean
        beside_rails:
          default: false
          description: It runs about 6 m from a railway's rails.
          title: Beside rails
          type: boolean
        serves_pipeline:
          default: false
          description: It is a pipeline's own telecom line.
          title: Serves a pipeline
          type: boolean
        unbalanced_signalling:
          default: false
          description: Older equipment that signals against earth.
          title: Earth-unbalanced signalling
          type: boolean
        noise_mv:
          anyOf:
          - maximum: 1000000.0
            minimum: 0
            type: number
          - type: 'null'
          default: null
          description: Between the cores, weighted.
          title: Measured noise
        weighted_longitudinal_mv:
          anyOf:
          - maximum: 1000000.0
            minimum: 0
            type: number
          - type: 'null'
          default: null
          description: Measured in place of the noise.
          title: Weighted longitudinal voltage
        fault_limit_v:
          anyOf:
          - maximum: 10000
            minimum: 1
            type: number
          - type: 'null'
          default: null
          description: Set by the operator.
          title: Pipeline's limit in a fault
        normal_limit_v:
          anyOf:
          - maximum: 1000
            minimum: 1
            type: number
          - type: 'null'
          default: null
          description: Set by the operator.
          title: Pipeline's limit in normal operation
        corrosion_limit_v:
          anyOf:
          - maximum: 1000
            minimum: 0.1
            type: number
          - type: 'null'
          default: null
          description: Set by the operator.
          title: Pipeline's limit against corrosion
        pipe:
          anyOf:
          - $ref: '#/components/schemas/EnginePipe'
          - type: 'null'
          default: null
      required:
      - type
      title: Target
      type: object
    EngineTargetReduction:
      additionalProperties: false
      description: The reduction factors on the target's side. Each is a number or
        the name of a guide value.
      properties:
        sheath:
          anyOf:
          - type: number
          - enum:
            - laminated
            - lead
            - corrugated_steel
            - aluminium_smooth
            - aluminium_corrugated
            type: string
          - type: 'null'
          default: null
          title: Sheath
        environment:
          anyOf:
          - type: number
          - enum:
            - rail_tunnel
            - city_centre
            - inner_city
            - outer_city
            - suburb
            - outskirts_half_open
            - outskirts_open
            - country_with_roads
            - country
            type: string
          - type: 'null'
          default: null
          description: Only with the standard soil.
          title: Environment
      title: TargetReduction
      type: object
    EngineTargetStretch:
      additionalProperties: false
      description: A part of the target that has reduction factors of its own.
      properties:
        from_km:
          description: Counted from the route's start.
          maximum: 4000
          minimum: -2000
          title: From
          type: number
        to_km:
          maximum: 4000
          minimum: -2000
          title: To
          type: number
        sheath:
          anyOf:
          - type: number
          - enum:
            - laminated
            - lead
            - corrugated_steel
            - aluminium_smooth
            - aluminium_corrugated
            type: string
          - type: 'null'
          default: null
          title: Sheath
        environment:
          anyOf:
          - type: number
          - enum:
            - rail_tunnel
            - city_centre
            - inner_city
            - outer_city
            - suburb
            - outskirts_half_open
            - outskirts_open
            - country_with_roads
            - country
            type: string
          - type: 'null'
          default: null
          description: Only with the standard soil.
          title: Environment
      required:
      - from_km
      - to_km
      title: TargetStretch
      type: object
    EngineTrace:
      description: 'One operating state across the sweep: the one that is worst at
        `ripple_hz`, or all switched on.'
      properties:
        ripple_hz:
          anyOf:
          - type: number
          - type: 'null'
          default: null
          title: Ripple Hz
        state:
          items:
            $ref: '#/components/schemas/EngineSetting'
          title: State
          type: array
        impedance_ohm:
          items:
            type: number
          title: Impedance Ohm
          type: array
        phase_deg:
          items:
            type: number
          title: Phase Deg
          type: array
      required:
      - state
      - impedance_ohm
      - phase_deg
      title: Trace
      type: object
    EngineTransformer:
      additionalProperties: false
      description: A transformer. Its `equipment` hangs at its secondary side.
      properties:
        name:
          anyOf:
          - type: string
          - type: 'null'
          default: null
          description: As on your drawings.
          title: Name
        equipment:
          default: []
          items:
            discriminator:
              mapping:
                active_filter: '#/components/schemas/EngineActiveFilter'
                blocking_circuit: '#/components/schemas/EngineBlockingCircuit'
                capacitor_bank: '#/components/schemas/EngineCapacitorBank'
                component_bank: '#/components/schemas/EngineComponentBank'
                generator: '#/components/schemas/EngineGenerator'
                inverter: '#/components/schemas/EngineInverter'
                lighting: '#/components/schemas/EngineLighting'
                line: '#/components/schemas/EngineLine'
                load: '#/components/schemas/EngineLoad'
                measured_impedance: '#/components/schemas/EngineMeasuredImpedance'
                motor: '#/components/schemas/EngineMotor'
                phase_load: '#/components/schemas/EnginePhaseLoad'
                rectifier_load: '#/components/schemas/EngineRectifierLoad'
                transformer: '#/components/schemas/EngineTransformer'
              propertyName: type
            oneOf:
            - $ref: '#/components/schemas/EngineTransformer'
            - $ref: '#/components/schemas/EngineLine'
            - $ref: '#/components/schemas/EngineBlockingCircuit'
            - $ref: '#/components/schemas/EngineCapacitorBank'
            - $ref: '#/components/schemas/EngineLoad'
            - $ref: '#/components/schemas/EngineMotor'
            - $ref: '#/components/schemas/EngineGenerator'
            - $ref: '#/components/schemas/EngineInverter'
            - $ref: '#/components/schemas/EngineComponentBank'
            - $ref: '#/components/schemas/EngineRectifierLoad'
            - $ref: '#/components/schemas/EngineLighting'
            - $ref: '#/components/schemas/EngineActiveFilter'
            - $ref: '#/components/schemas/EnginePhaseLoad'
            - $ref: '#/components/schemas/EngineMeasuredImpedance'
          title: Equipment
          type: array
        type:
          const: transformer
          title: Type
          type: string
        rated_kva:
          description: From the rating plate.
          maximum: 5000000
          minimum: 1
          title: Rated power
          type: number
        uk_pct:
          description: From the rating plate, usually 4 to 6 %.
          maximum: 30
          minimum: 1
          title: Short-circuit voltage uk
          type: number
        secondary_kv:
          description: 400 V is 0.4 kV.
          maximum: 420
          minimum: 0.1
          title: Secondary voltage
          type: number
        count:
          default: 1
          description: Equal units feeding the same busbar.
          maximum: 1000
          minimum: 1
          title: Number in parallel
          type: integer
        r_over_x:
          default: 0.1
          description: Without it 0.1, or 0.35 at 50 Hz for a transformer to low voltage.
          maximum: 5
          minimum: 0
          title: R/X ratio
          type: number
        clock_number:
          anyOf:
          - maximum: 11
            minimum: 0
            type: integer
          - type: 'null'
          default: null
          description: 5 for Dyn5. Needed only above a phase-to-phase load.
          title: Clock number
      required:
      - type
      - rated_kva
      - uk_pct
      - secondary_kv
      title: Transformer
      type: object
    EngineTransmitter:
      additionalProperties: false
      description: The transmitter that sends the ripple signal into the grid.
      properties:
        level_pct:
          anyOf:
          - maximum: 30
            minimum: 0.05
            type: number
          - type: 'null'
          default: null
          description: At the transmitter's busbar, in % of Un.
          title: Transmitted level
        nominal_kv:
          anyOf:
          - maximum: 420
            minimum: 0.1
            type: number
          - type: 'null'
          default: null
          description: Of the transmitter's busbar. Without it, the connection point's.
          title: Injection voltage
        current_a:
          anyOf:
          - maximum: 100000
            minimum: 0
            type: number
          - type: 'null'
          default: null
          description: What the transmitter carries today.
          title: Transmitter current
        max_current_a:
          anyOf:
          - maximum: 100000
            minimum: 0.1
            type: number
          - type: 'null'
          default: null
          description: What the transmitter is rated for.
          title: Greatest transmitter current
      title: Transmitter
      type: object
    EngineVoltageProfile:
      description: The voltage from the busbar out to the connection point and to
        the buses that decide, as a tree.
      properties:
        load_case:
          enum:
          - feed_in
          - heavy_load
          title: Load Case
          type: string
        state:
          default: ''
          title: State
          type: string
        stops:
          items:
            $ref: '#/components/schemas/EngineProfileStop'
          title: Stops
          type: array
      required:
      - load_case
      - stops
      title: VoltageProfile
      type: object
    EngineVoltageToSoil:
      description: |-
        The greatest voltage that each place on a pipe can have, in any short circuit or in normal operation.

        The voltage jumps at an insulating joint, so `km` has that place twice.
      properties:
        km:
          items:
            type: number
          title: Km
          type: array
        volts:
          items:
            type: number
          title: Volts
          type: array
        worst_km:
          title: Worst Km
          type: number
        worst_v:
          title: Worst V
          type: number
        limit_v:
          anyOf:
          - type: number
          - type: 'null'
          default: null
          title: Limit V
        across_joints_v:
          items:
            type: number
          title: Across Joints V
          type: array
      required:
      - km
      - volts
      - worst_km
      - worst_v
      - across_joints_v
      title: VoltageToSoil
      type: object
    Problem:
      type: object
      required:
      - type
      - title
      - code
      - detail
      - status
      - errors
      properties:
        type:
          type: string
        title:
          type: string
        code:
          type: string
        detail:
          type: string
        status:
          type: integer
        errors:
          type: array
          items:
            type: object
            required:
            - code
            - detail
            properties:
              code:
                type: string
              detail:
                type: string
              pointer:
                type: string
                description: Into the body (RFC 6901).
              parameter:
                type: string
    Study:
      type: object
      required:
      - case
      - report
      properties:
        case:
          anyOf:
          - $ref: '#/components/schemas/EngineRippleCase'
          - $ref: '#/components/schemas/EngineCapacityCase'
          - $ref: '#/components/schemas/EngineInterferenceCase'
          - $ref: '#/components/schemas/ApplicantsCase'
        report:
          anyOf:
          - $ref: '#/components/schemas/EngineReport'
          - $ref: '#/components/schemas/ApplicantsReport'
          - type: 'null'
    ApplicantsCase:
      type: object
      required:
      - kind
      properties:
        kind:
          type: string
        rulebook:
          type: string
        installation:
          $ref: '#/components/schemas/EngineInstallation'
    ApplicantsReport:
      type: object
      required:
      - format
      - kind
      - verdict
      - message
      - rulebook
      - edition
      - engine_version
      - findings
      - assumptions
      - remedies
      properties:
        format:
          type: integer
        kind:
          type: string
        verdict:
          type: string
        message:
          type: string
        rulebook:
          type: string
        edition:
          type: string
        engine_version:
          type: string
        findings:
          type: array
          items:
            type: object
            required:
            - id
            - status
            - clause
            - unit
            - title
            - message
            - bound
            - conditions
            properties:
              id:
                type: string
              status:
                type: string
              clause:
                type: string
              unit:
                type: string
              title:
                type: string
              message:
                type: string
              bound:
                type: boolean
              conditions:
                type: array
                items:
                  type: string
              value:
                type: number
              limit:
                type: number
              frequency_hz:
                type: number
        assumptions:
          type: array
          items:
            type: string
        remedies:
          type: array
          items:
            type: object
            required:
            - kind
            - summary
            - verdict
            - case
            properties:
              kind:
                type: string
              summary:
                type: string
              verdict:
                type: string
              case:
                anyOf:
                - $ref: '#/components/schemas/EngineRippleCase'
                - $ref: '#/components/schemas/EngineCapacityCase'
                - $ref: '#/components/schemas/EngineInterferenceCase'
                - $ref: '#/components/schemas/ApplicantsCase'
              order:
                type: string
        cause:
          type: string
        gist:
          type: string
    Webhook:
      type: object
      required:
      - type
      - timestamp
      - data
      properties:
        type:
          type: string
        timestamp:
          type: string
          format: date-time
        data:
          type: object
          required:
          - event
          - application
          - reference
          - external_id
          properties:
            event:
              type: integer
            application:
              type: integer
            reference:
              type: string
            external_id:
              type:
              - string
              - 'null'
            revision:
              type: integer
            assessment:
              type: integer
            letter:
              type: integer
            attachment:
              type: integer
            verdict:
              type: string
            outcome:
              type: string
            commissioned_on:
              type: string
            valid_until:
              type:
              - string
              - 'null'
            due_on:
              type:
              - string
              - 'null'
            changed_plant:
              type:
              - integer
              - 'null'
            step:
              enum:
              - writing
              - mailing
              description: Where a letter is held up.
            holds:
              type: boolean
    CustomerWebhook:
      type: object
      required:
      - type
      - timestamp
      - data
      properties:
        type:
          type: string
        timestamp:
          type: string
          format: date-time
        data:
          type: object
          required:
          - event
          - customer
          - external_id
          - installation
          - fields
          properties:
            event:
              type: integer
            customer:
              type: integer
            external_id:
              type:
              - string
              - 'null'
            installation:
              type:
              - integer
              - 'null'
            fields:
              type: array
              items:
                type: string
  securitySchemes:
    token:
      type: http
      scheme: bearer
  responses:
    Problem400:
      description: '`parse_error`, `invalid_parameter`, `invalid_header`'
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/Problem'
    Problem401:
      description: '`not_authenticated`'
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/Problem'
    Problem403:
      description: '`missing_scope`, `forbidden`, `second_factor_required`'
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/Problem'
    Problem404:
      description: '`not_found`'
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/Problem'
    Problem410:
      description: '`stale_cursor`: the cursor is from before a restore. Start again
        without one.'
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/Problem'
    Problem413:
      description: '`too_large`'
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/Problem'
    Problem429:
      description: '`throttled`. Wait for the seconds in `Retry-After`.'
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/Problem'
    Problem503:
      description: '`unavailable`. Wait for the seconds in `Retry-After`.'
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/Problem'
    Problem409:
      description: '`wrong_status`, `newer_assessment`, `stale_assessment`, `same_engineer`,
        `unchanged`, `external_id_taken`, `other_customer`, `erased`, `expired`, `file_refused`,
        `changed`, `change_left_out`, `no_point`. With `Retry-After`, since the same
        request can succeed later: `calculating`, `assessment_failed`, `no_letterhead`.'
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/Problem'
    Problem411:
      description: '`length_required`'
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/Problem'
    Problem412:
      description: '`precondition_failed`'
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/Problem'
    Problem415:
      description: '`unsupported_media_type`'
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/Problem'
    Problem422:
      description: '`invalid`, with each faulty field in `errors`; `idempotency_key_reused`'
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/Problem'
    Problem428:
      description: '`precondition_required`'
      content:
        application/problem+json:
          schema:
            $ref: '#/components/schemas/Problem'
webhooks:
  application.submitted:
    post:
      summary: Submitted
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/Webhook'
      responses:
        2XX:
          description: Received. The message is signed to the Standard Webhooks scheme.
        '410':
          description: Switches the target off.
        default:
          description: It is tried again for three days, and not before `Retry-After`.
  application.revised:
    post:
      summary: Revised
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/Webhook'
      responses:
        2XX:
          description: Received. The message is signed to the Standard Webhooks scheme.
        '410':
          description: Switches the target off.
        default:
          description: It is tried again for three days, and not before `Retry-After`.
  application.assessed:
    post:
      summary: Assessed
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/Webhook'
      responses:
        2XX:
          description: Received. The message is signed to the Standard Webhooks scheme.
        '410':
          description: Switches the target off.
        default:
          description: It is tried again for three days, and not before `Retry-After`.
  application.attached:
    post:
      summary: File attached
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/Webhook'
      responses:
        2XX:
          description: Received. The message is signed to the Standard Webhooks scheme.
        '410':
          description: Switches the target off.
        default:
          description: It is tried again for three days, and not before `Retry-After`.
  application.message:
    post:
      summary: Message
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/Webhook'
      responses:
        2XX:
          description: Received. The message is signed to the Standard Webhooks scheme.
        '410':
          description: Switches the target off.
        default:
          description: It is tried again for three days, and not before `Retry-After`.
  application.note:
    post:
      summary: Internal note
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/Webhook'
      responses:
        2XX:
          description: Received. The message is signed to the Standard Webhooks scheme.
        '410':
          description: Switches the target off.
        default:
          description: It is tried again for three days, and not before `Retry-After`.
  application.assigned:
    post:
      summary: Assignment and due date
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/Webhook'
      responses:
        2XX:
          description: Received. The message is signed to the Standard Webhooks scheme.
        '410':
          description: Switches the target off.
        default:
          description: It is tried again for three days, and not before `Retry-After`.
  application.allowance:
    post:
      summary: Base of the capacitors' share changed
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/Webhook'
      responses:
        2XX:
          description: Received. The message is signed to the Standard Webhooks scheme.
        '410':
          description: Switches the target off.
        default:
          description: It is tried again for three days, and not before `Retry-After`.
  application.information_requested:
    post:
      summary: Information requested
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/Webhook'
      responses:
        2XX:
          description: Received. The message is signed to the Standard Webhooks scheme.
        '410':
          description: Switches the target off.
        default:
          description: It is tried again for three days, and not before `Retry-After`.
  application.answered:
    post:
      summary: Request answered
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/Webhook'
      responses:
        2XX:
          description: Received. The message is signed to the Standard Webhooks scheme.
        '410':
          description: Switches the target off.
        default:
          description: It is tried again for three days, and not before `Retry-After`.
  application.proposed:
    post:
      summary: Second signature requested
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/Webhook'
      responses:
        2XX:
          description: Received. The message is signed to the Standard Webhooks scheme.
        '410':
          description: Switches the target off.
        default:
          description: It is tried again for three days, and not before `Retry-After`.
  application.returned:
    post:
      summary: Returned without a signature
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/Webhook'
      responses:
        2XX:
          description: Received. The message is signed to the Standard Webhooks scheme.
        '410':
          description: Switches the target off.
        default:
          description: It is tried again for three days, and not before `Retry-After`.
  application.decided:
    post:
      summary: Decided
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/Webhook'
      responses:
        2XX:
          description: Received. The message is signed to the Standard Webhooks scheme.
        '410':
          description: Switches the target off.
        default:
          description: It is tried again for three days, and not before `Retry-After`.
  application.letter_issued:
    post:
      summary: Letter issued
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/Webhook'
      responses:
        2XX:
          description: Received. The message is signed to the Standard Webhooks scheme.
        '410':
          description: Switches the target off.
        default:
          description: It is tried again for three days, and not before `Retry-After`.
  application.withdrawn:
    post:
      summary: Withdrawn
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/Webhook'
      responses:
        2XX:
          description: Received. The message is signed to the Standard Webhooks scheme.
        '410':
          description: Switches the target off.
        default:
          description: It is tried again for three days, and not before `Retry-After`.
  application.measured:
    post:
      summary: Measurement recorded
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/Webhook'
      responses:
        2XX:
          description: Received. The message is signed to the Standard Webhooks scheme.
        '410':
          description: Switches the target off.
        default:
          description: It is tried again for three days, and not before `Retry-After`.
  application.closed:
    post:
      summary: Commissioned and closed
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/Webhook'
      responses:
        2XX:
          description: Received. The message is signed to the Standard Webhooks scheme.
        '410':
          description: Switches the target off.
        default:
          description: It is tried again for three days, and not before `Retry-After`.
  application.reopened:
    post:
      summary: Reopened
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/Webhook'
      responses:
        2XX:
          description: Received. The message is signed to the Standard Webhooks scheme.
        '410':
          description: Switches the target off.
        default:
          description: It is tried again for three days, and not before `Retry-After`.
  application.erased:
    post:
      summary: Personal data erased
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/Webhook'
      responses:
        2XX:
          description: Received. The message is signed to the Standard Webhooks scheme.
        '410':
          description: Switches the target off.
        default:
          description: It is tried again for three days, and not before `Retry-After`.
  application.corrected:
    post:
      summary: Name or address corrected
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/Webhook'
      responses:
        2XX:
          description: Received. The message is signed to the Standard Webhooks scheme.
        '410':
          description: Switches the target off.
        default:
          description: It is tried again for three days, and not before `Retry-After`.
  application.assessment_failed:
    post:
      summary: The assessment could not run
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/Webhook'
      responses:
        2XX:
          description: Received. The message is signed to the Standard Webhooks scheme.
        '410':
          description: Switches the target off.
        default:
          description: It is tried again for three days, and not before `Retry-After`.
  application.letter_failed:
    post:
      summary: The letter is held up
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/Webhook'
      responses:
        2XX:
          description: Received. The message is signed to the Standard Webhooks scheme.
        '410':
          description: Switches the target off.
        default:
          description: It is tried again for three days, and not before `Retry-After`.
  customer.changed:
    post:
      summary: Customer changed
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/CustomerWebhook'
      responses:
        2XX:
          description: Received. The message is signed to the Standard Webhooks scheme.
        '410':
          description: Switches the target off.
        default:
          description: It is tried again for three days, and not before `Retry-After`.
