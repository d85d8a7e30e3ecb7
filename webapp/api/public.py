"""The base of routes that hold nobody's data."""

from rest_framework.views import APIView


class PublicView(APIView):
    authentication_classes = []
    permission_classes = []
