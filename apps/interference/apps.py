from django.apps import AppConfig


class InterferenceConfig(AppConfig):
    name = "apps.interference"

    def ready(self) -> None:
        from apps.core.case_forms import CHOICE_LABELS, FIELD_MAKERS
        from apps.core.equipment import KINDS
        from apps.interference import fields, forms

        FIELD_MAKERS.append(fields.special_field)
        CHOICE_LABELS.update(forms.CHOICE_LABELS)
        KINDS.update(forms.KINDS)
