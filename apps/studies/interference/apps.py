from django.apps import AppConfig


class InterferenceConfig(AppConfig):
    name = "apps.studies.interference"

    def ready(self) -> None:
        from apps.case_forms.equipment import KINDS
        from apps.case_forms.fields import CHOICE_LABELS, FIELD_MAKERS
        from apps.studies.interference import fields, forms

        FIELD_MAKERS.append(fields.special_field)
        CHOICE_LABELS.update(forms.CHOICE_LABELS)
        KINDS.update(forms.KINDS)
