"""Django's admin: users with their limits and tokens, and who owns which graph."""

from typing import Any

from django.contrib import admin
from django.contrib.auth.admin import UserAdmin
from django.db.models import QuerySet
from django.http import HttpRequest
from django.template.defaultfilters import filesizeformat

from webapp.accounts import limits, logins
from webapp.accounts.models import Token, User
from webapp.graphs.models import Graph, Source
from webapp.jobs import scheduling

site = admin.site
site.site_header = site.site_title = "Walkscope"


class _Owners(admin.ModelAdmin):  # type: ignore[type-arg]
    """Deletes rows that own graphs and runs, on which jobs may be running."""

    # The way from a graph to such a row.
    owner_field: str

    def delete_model(self, request: HttpRequest, obj: Any) -> None:
        scheduling.delete(obj, Graph.objects.filter(**{self.owner_field: obj}))

    def delete_queryset(self, request: HttpRequest, queryset: QuerySet[Any]) -> None:
        for row in queryset:
            self.delete_model(request, row)


class TokenRows(admin.TabularInline):  # type: ignore[type-arg]
    model = Token
    fields = readonly_fields = ("name", "created", "last_used")
    max_num = 0


@admin.register(User)
class Users(_Owners, UserAdmin):  # type: ignore[type-arg]
    owner_field = "source__owner"
    fieldsets = (*(UserAdmin.fieldsets or ()), ("Limits", {"fields": ("storage_limit", "job_limit")}))
    list_display = ("username", "email", "is_active", "is_staff", "stores", "last_login")
    inlines = [TokenRows]
    actions = ["unlock"]

    def stores(self, user: User) -> str:
        return f"{filesizeformat(limits.storage_used(user))} of {filesizeformat(limits.storage_limit(user))}"

    @admin.action(description="Forget the wrong passwords of selected users", permissions=["change"])
    def unlock(self, request: HttpRequest, users: QuerySet[User]) -> None:
        for user in users:
            logins.forgive(user.username)


@admin.register(Source)
class Sources(_Owners):
    owner_field = "source"
    fields = list_display = ("name", "owner")
    list_filter = ("owner",)
    search_fields = ("name",)

    def has_add_permission(self, request: Any) -> bool:
        return False
