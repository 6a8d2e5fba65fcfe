"use strict";

// Without a validator, the page asks no other host.
SwaggerUIBundle({
  dom_id: "#docs",
  url: document.getElementById("docs").dataset.schema,
  validatorUrl: null,
  defaultModelsExpandDepth: 0,
});
